#include "io/cells.h"

namespace nearway::io {

Split split(std::string_view record, char separator, Strings& cells, std::string& scratch) {
  constexpr std::size_t kEnd = std::string_view::npos;
  const auto find_separator = [&] {
    return separator == ' ' ? record.find_first_of(" \t") : record.find(separator);
  };
  cells.clear();
  while (true) {
    if (separator == ' ') record = trimmed(record);
    std::size_t end = find_separator();
    const std::string_view cell = trimmed(record.substr(0, end));
    if (cell.starts_with('"')) {
      record.remove_prefix(record.find('"'));
      scratch.clear();
      while (record.starts_with('"')) {  // once more for each doubled quote
        const std::size_t close = record.find('"', 1);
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
