#include "io/text/cells.h"

namespace nearway::io {

Split split(std::string_view record, Dialect dialect, Strings& cells, std::string& scratch) {
  const char separator = dialect.separator;
  const char quote = dialect.quote;
  constexpr std::size_t kEnd = std::string_view::npos;
  const auto find_separator = [&] {
    return separator == ' ' ? record.find_first_of(" \t") : record.find(separator);
  };
  cells.clear();
  while (true) {
    if (separator == ' ') record = trimmed(record);
    std::size_t end = find_separator();
    const std::string_view cell = trimmed(record.substr(0, end));
    if (quote != Dialect::kNoQuote && cell.starts_with(quote)) {
      record.remove_prefix(record.find(quote));
      scratch.clear();
      while (record.starts_with(quote)) {  // once more for each doubled quote
        const std::size_t close = record.find(quote, 1);
        if (close == kEnd) return Split::kQuoteOpen;
        scratch += record.substr(1, close);
        record.remove_prefix(close + 1);
      }
      scratch.pop_back();
      end = find_separator();
      if (!trimmed(record.substr(0, end)).empty()) return Split::kTextAfterQuote;
      cells.push_back(trimmed(scratch));
    } else {
      cells.push_back(cell);
    }
    if (end == kEnd) return Split::kDone;
    record.remove_prefix(end + 1);
  }
}

}  // namespace nearway::io
