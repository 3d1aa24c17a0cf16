#include "io/text_table.h"

#include <fmt/core.h>

#include <algorithm>

#include "io/line_reader.h"
#include "nearway/error.h"

namespace nearway::io {
namespace {

constexpr std::string_view kSeparators = ",;\t|";
constexpr std::size_t kMostTitleLines = 100;
constexpr std::size_t kNone = std::string_view::npos;

enum class Split { kDone, kQuoteOpen, kTextAfterQuote };

/// Cuts a record into cells. `scratch` only saves allocations.
Split split(std::string_view record, char separator, Strings& cells, std::string& scratch) {
  cells.clear();
  while (true) {
    std::size_t end = record.find(separator);
    const std::string_view cell = trimmed(record.substr(0, end));
    if (cell.starts_with('"')) {
      record.remove_prefix(record.find('"'));
      scratch.clear();
      while (record.starts_with('"')) {  // once more for each doubled quote
        const std::size_t close = record.find('"', 1);
        if (close == kNone) return Split::kQuoteOpen;
        scratch += record.substr(1, close);
        record.remove_prefix(close + 1);
      }
      scratch.pop_back();
      end = record.find(separator);
      if (!trimmed(record.substr(0, end)).empty()) return Split::kTextAfterQuote;
      cells.push_back(trimmed(scratch));
    } else {
      cells.push_back(cell);
    }
    if (end == kNone) return Split::kDone;
    record.remove_prefix(end + 1);
  }
}

/// Whether the mark in a number could as well set off thousands: "12,345" but not "0,345".
bool could_be_grouped(std::string_view number, std::size_t mark) {
  const std::size_t first = number.find_first_of("0123456789");
  return number.size() - mark == 4 && first < mark && mark - first <= 3 && number[first] != '0';
}

class TextTable final : public Table {
 public:
  TextTable(const std::string& path, const IsHeader& is_header, const Warn& warn)
      : lines_(path, warn), stream_(is_stream(path)) {
    find_header(is_header);
  }

  [[nodiscard]] const std::string& name() const override { return lines_.name(); }
  [[nodiscard]] const Names& columns() const override { return columns_; }
  [[nodiscard]] std::size_t position() const override { return line_; }
  [[nodiscard]] std::string place(std::size_t position) const override {
    return fmt::format("{}, line {}", name(), position);
  }

  bool next() override {
    while (const auto line = lines_.next()) {
      line_ = lines_.line();
      read_record(*line);
      std::size_t filled = cells_.size();
      while (filled > 0 && cells_[filled - 1].empty()) --filled;
      if (filled == 0 || (filled == 1 && is_remark(cells_[0]))) continue;
      if (filled <= columns_.size()) return true;
      throw Error(fmt::format(
          "{}: there are {} cells, but the header has {}. Put quotes round any that holds {}.",
          place(line_), filled, columns_.size(), separator_ == ',' ? "a comma" : "the separator"));
    }
    check_decimal_mark();
    return false;
  }

  std::string_view text(std::size_t column) override {
    return column < cells_.size() ? cells_[column] : std::string_view();
  }

  std::optional<double> number(std::size_t column) override {
    const std::string_view cell = text(column);
    if (const auto value = parse_number(cell)) {
      if (point_.line == 0) note_mark(point_, cell, cell.find('.'));
      return value;
    }
    const std::size_t comma = cell.find(',');
    if (comma == kNone) return std::nullopt;
    scratch_ = cell;
    scratch_[comma] = '.';
    const auto value = parse_number(scratch_);
    if (value && (comma_.line == 0 || !comma_is_decimal_)) {
      comma_is_decimal_ = !could_be_grouped(cell, comma);
      if (comma_.line == 0) note_mark(comma_, cell, comma);
    }
    return value;
  }

 private:
  /// The first number that was written with some decimal mark.
  struct Example {
    std::size_t line = 0;
    std::string text;
  };

  /// A comment, or the end-of-file mark of DOS.
  static bool is_remark(std::string_view cell) { return cell.starts_with('#') || cell == "\x1a"; }

  void note_mark(Example& example, std::string_view cell, std::size_t mark) {
    if (mark == kNone) return;
    example = {line_, std::string(cell)};
    if (stream_) check_decimal_mark();  // its rows are acted on before the end
  }

  /// A comma is a decimal mark only if some number proves it and none has a point.
  void check_decimal_mark() const {
    if (comma_.line == 0) return;
    if (point_.line != 0) {
      throw Error(fmt::format(
          "{}: {} has a comma, but {} on line {} has a point. Use one decimal mark, and no mark "
          "for thousands.",
          place(comma_.line), in_quotes(comma_.text), in_quotes(point_.text), point_.line));
    }
    if (!comma_is_decimal_) {
      throw Error(fmt::format(
          "{}: the comma in {} could mark decimals or thousands. Use a decimal point, and no mark "
          "for thousands.",
          place(comma_.line), in_quotes(comma_.text)));
    }
  }

  /// Fills `cells_` from a line, and from those after it while a quote is open.
  void read_record(std::string_view line) {
    Split result = split(line, separator_, cells_, scratch_);
    if (result == Split::kQuoteOpen) record_ = line;
    while (result == Split::kQuoteOpen) {
      const auto more = lines_.next();
      if (!more) throw Error(place(line_) + ": a quote opens here and is never closed.");
      record_ += '\n';
      record_ += *more;
      if (std::ranges::count(*more, '"') % 2 == 1) {
        result = split(record_, separator_, cells_, scratch_);
      }
    }
    if (result == Split::kTextAfterQuote) {
      throw Error(place(line_) + ": text follows a closing quote. Double any quote inside a cell.");
    }
  }

  [[nodiscard]] Names cell_list() const {
    Names names;
    for (std::size_t i = 0; i < cells_.size(); ++i) names.emplace_back(cells_[i]);
    return names;
  }

  void find_header(const IsHeader& is_header) {
    bool in_data = false;
    while (!in_data && lines_.line() < kMostTitleLines) {
      const auto line = lines_.next();
      if (!line) break;
      for (const char separator : kSeparators) {
        if (split(*line, separator, cells_, scratch_) != Split::kDone) continue;
        Names names = cell_list();
        const bool found = is_header(names);
        if (found || names.size() > columns_.size()) {
          columns_ = names;
          separator_ = separator;
        }
        if (found) return;
        // Titles are skipped, but a row with a pair of numbers could be someone's data.
        const auto numeric = [](const std::string& cell) { return parse_number(cell).has_value(); };
        in_data |= !line->starts_with('#') && std::ranges::count_if(names, numeric) >= 2;
      }
    }
    if (columns_.empty() || columns_ == Names{""}) {
      throw Error(name() + ": there is no header. The first row must name the columns.");
    }
  }

  LineReader lines_;
  bool stream_;
  char separator_ = ',';
  Names columns_;
  Strings cells_;
  std::string record_;
  std::string scratch_;
  std::size_t line_ = 0;
  Example point_;
  Example comma_;
  bool comma_is_decimal_ = false;
};

}  // namespace

std::unique_ptr<Table> open_text_table(const std::string& path, const IsHeader& is_header,
                                       const Warn& warn) {
  return std::make_unique<TextTable>(path, is_header, warn);
}

}  // namespace nearway::io
