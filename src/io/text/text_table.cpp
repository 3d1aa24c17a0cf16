#include "io/text/text_table.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <tuple>
#include <utility>

#include "io/text/cells.h"
#include "io/text/header.h"
#include "nearway/error.h"
#include "parsing/numbers.h"

namespace nearway::io {
namespace {

/// Whether a cell is a unit of position, as in the row that some programs put under the header.
bool is_unit(std::string_view cell) {
  if (cell.starts_with('(') || cell.starts_with('[')) cell = cell.substr(1, cell.size() - 2);
  const std::string word = lower_case(cell);
  constexpr std::array kUnits{"m",     "km",     "ft",    "dd",     "deg",
                              "metre", "metres", "meter", "meters", "feet"};
  return std::ranges::find(kUnits, word) != kUnits.end() || word.starts_with("°") ||
         word.find("degree") != std::string::npos;
}

/// GBIF and GeoNames never quote, so there even a cell with a quote at each end keeps them.
Dialect dialect_of(const Header& header) {
  const bool is_unquoted =
      header.separator == '\t' && !header.is_quoted &&
      (has_name(header.columns, "gbifID") || has_name(header.columns, "alternatenames"));
  return {header.separator, is_unquoted ? Dialect::kNoQuote : '"'};
}

class TextTable final : public Table {
 public:
  TextTable(Header header, std::unique_ptr<LineReader> lines, Warn warn)
      : warn_(std::move(warn)),
        header_(std::move(header)),
        records_(std::move(lines), dialect_of(header_), std::move(header_.ahead)) {
    if (!header_.is_quoted) records_.doubt_quotes(columns().size());
    marks_ahead_.resize(columns().size() + 1);
    for (const NumberedLine& line : records_.ahead()) {
      split(line.text, records_.dialect(), cells_, scratch_);
      for (std::size_t i = 0; i < std::min(cells_.size(), marks_ahead_.size()); ++i) {
        const auto number = read_number(cells_[i]);
        if (number && number->thousands != 0) marks_ahead_[i] = number->thousands;
      }
    }
  }

  /// A part of another.
  TextTable(const TextTable& whole, Records records)
      : header_(whole.header_),
        records_(std::move(records)),
        row_names_(whole.row_names_),
        is_first_row_(false),
        point_(whole.point_),
        comma_(whole.comma_),
        comma_is_decimal_(whole.comma_is_decimal_),
        thousands_(whole.thousands_),
        marks_ahead_(whole.marks_ahead_) {}

  [[nodiscard]] const std::string& name() const override { return records_.lines().name(); }
  [[nodiscard]] const Names& columns() const override { return header_.columns; }
  [[nodiscard]] std::size_t position() const override { return records_.line(); }
  [[nodiscard]] bool has_header() const override { return header_.is_written; }
  [[nodiscard]] std::string place(std::size_t position) const override {
    return fmt::format("{}, line {}", name(), position);
  }

  [[nodiscard]] std::string unit(std::size_t column) const override {
    return column < units_.size() && !means_missing(units_[column]) ? std::string(units_[column])
                                                                    : std::string();
  }

  bool next() override {
    while (const auto line = records_.next_line()) {
      if (is_comment(*line)) continue;
      const bool starts_quoted = line->starts_with('"');
      records_.read(*line, cells_);
      std::size_t filled = cells_.size();
      while (filled > 0 && cells_[filled - 1].empty()) --filled;
      if (filled == 0 || is_ornament(filled) ||
          (std::exchange(is_first_row_, false) && start_rows(filled, starts_quoted)))
        continue;
      check_width(filled);
      return true;
    }
    check_decimal_mark();
    return false;
  }

  std::string_view text(std::size_t column) override {
    return column + row_names_ < cells_.size() ? cells_[column + row_names_] : std::string_view();
  }

  std::optional<double> number(std::size_t column, bool is_small) override {
    const std::string_view cell = text(column);
    learn_thousands(marks_ahead_[column + row_names_]);
    if ((point_.line != 0 && thousands_ != '.') || cell.find('.') == std::string_view::npos) {
      if (const auto value = parse_number(cell)) return value;
    }
    const std::optional<Spelled> number = read_number(cell, is_small ? '\0' : thousands_);
    if (!number) return std::nullopt;
    learn_thousands(number->thousands);
    if (number->decimal == ',' && (is_small || !number->is_in_doubt)) comma_is_decimal_ = true;
    Example& example = number->decimal == ',' ? comma_ : point_;
    if (number->decimal != 0 && example.line == 0) {
      example = {position(), std::string(cell)};
      if (records_.lines().is_live()) check_decimal_mark();  // its rows are acted on before the end
    }
    return number->value;
  }

  std::vector<std::unique_ptr<Table>> parts_ahead(std::size_t count, std::size_t bytes) override {
    std::vector<std::unique_ptr<Table>> parts;
    for (Records& records : records_.parts_ahead(count, bytes))
      parts.push_back(std::make_unique<TextTable>(*this, std::move(records)));
    return parts;
  }

  bool pass_over(const Table& part) override {
    const auto& own = dynamic_cast<const TextTable&>(part);
    return own.marks() == marks() && records_.pass_over(own.records_);
  }

 private:
  /// All that rows teach about numbers.
  [[nodiscard]] std::tuple<std::size_t, std::size_t, bool, char> marks() const {
    return {point_.line, comma_.line, comma_is_decimal_, thousands_};
  }

  /// The first number that was written with some decimal mark.
  struct Example {
    std::size_t line = 0;
    std::string text;
  };

  /// "#12,3,4" is a row, whose id starts with '#'.
  bool is_comment(std::string_view line) {
    if (!line.starts_with('#')) return false;
    if (line.starts_with("# ") || split(line, records_.dialect(), cells_, scratch_) != Split::kDone)
      return true;
    for (std::size_t i = 1; i < cells_.size(); ++i) {
      if (!cells_[i].empty() && cells_.size() == columns().size()) return false;
    }
    return true;
  }

  /// A ruled line, a fence, the end-of-file mark of DOS, or the header again where files were
  /// joined.
  [[nodiscard]] bool is_ornament(std::size_t filled) const {
    if (filled == 1 &&
        (cells_[0].starts_with("```") || cells_[0].starts_with('#') || cells_[0] == "\x1a"))
      return true;
    bool is_header = true;
    bool is_rule = true;
    for (std::size_t i = 0; i < filled && (is_header || is_rule); ++i) {
      is_header &= i < columns().size() && cells_[i] == columns()[i];
      is_rule &=
          cells_[i].size() != 1 && cells_[i].find_first_not_of("-=:") == std::string_view::npos;
    }
    return (is_header && filled > 1) || is_rule;
  }

  /// Looks at the first row, and returns whether it only gives units.
  bool start_rows(std::size_t filled, bool starts_quoted) {
    std::size_t units = 0;
    std::size_t dashes = 0;
    std::size_t empty = 0;
    for (std::size_t i = 0; i < filled; ++i) {
      if (parse_number(cells_[i])) {
        // R's write.table gives its row names no heading. With commas, only its quotes tell that
        // from a decimal comma.
        const bool may_name_rows = header_.separator != ',' || (header_.is_quoted && starts_quoted);
        row_names_ = may_name_rows && filled == columns().size() + 1 ? 1 : 0;
        return false;
      }
      units += is_unit(cells_[i]) ? 1 : 0;
      dashes += cells_[i] == "-" ? 1 : 0;
      empty += cells_[i].empty() ? 1 : 0;
    }
    if (units < 2 && units + dashes + empty < filled) return false;
    if (warn_) {
      warn_({Warning::Code::kGuess, place(position()),
             "this row is taken to give the units, and is skipped."});
    }
    units_ = cells_;
    return is_first_row_ = true;
  }

  /// With spaces or row names, a missing cell would shift the rest.
  void check_width(std::size_t filled) const {
    const std::size_t width = columns().size() + row_names_;
    const bool may_be_short = row_names_ == 0 && (header_.separator != ' ' || filled <= 2);
    if (filled <= width && (may_be_short || cells_.size() >= width)) return;
    const char separator = header_.separator;
    throw Error(fmt::format("{}: there are {} cells, but {} {}. {}.", place(position()), filled,
                            row_names_ == 0 ? "the header has" : "the first row has", width,
                            filled < width ? "Write NA for a missing value"
                                           : fmt::format("Put quotes round any that holds {}",
                                                         separator == ','   ? "a comma"
                                                         : separator == ' ' ? "a space"
                                                                            : "the separator")));
  }

  void learn_thousands(char mark) {
    if (mark == ',' || mark == '.') thousands_ = mark;
  }

  /// A comma is a decimal mark only if some number proves it and none has a point.
  void check_decimal_mark() const {
    if (point_.line != 0 && comma_.line == 0 && thousands_ == '.') {
      throw Error(
          fmt::format("{}: {} has a decimal point, but other numbers have points for thousands. "
                      "Use no mark for thousands.",
                      place(point_.line), in_quotes(point_.text)));
    }
    if (comma_.line == 0) return;
    if (point_.line != 0) {
      throw Error(fmt::format(
          "{}: {} has a comma, but {} on line {} has a point. Use one decimal mark, and no mark "
          "for thousands.",
          place(comma_.line), in_quotes(comma_.text), in_quotes(point_.text), point_.line));
    }
    if (!comma_is_decimal_ || thousands_ == ',') {
      throw Error(fmt::format(
          "{}: the comma in {} could mark decimals or thousands. Use a decimal point, and no mark "
          "for thousands.",
          place(comma_.line), in_quotes(comma_.text)));
    }
  }

  Warn warn_;
  Header header_;
  Records records_;
  std::size_t row_names_ = 0;  ///< 1 if each row starts with a cell that has no heading.
  bool is_first_row_ = true;
  Strings units_;
  Strings cells_;
  std::string scratch_;
  Example point_;
  Example comma_;
  bool comma_is_decimal_ = false;
  char thousands_ = 0;
  /// Each column's mark for thousands in the first rows. It counts once the column is read as
  /// numbers.
  std::string marks_ahead_;
};

}  // namespace

std::unique_ptr<Table> open_text_table(std::unique_ptr<LineReader> lines, const Schema& schema,
                                       const Warn& warn) {
  Header header = find_header(*lines, schema, warn);
  return std::make_unique<TextTable>(std::move(header), std::move(lines), warn);
}

}  // namespace nearway::io
