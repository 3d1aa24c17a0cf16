#include "io/text/header.h"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <utility>

#include "io/text/cells.h"
#include "nearway/error.h"
#include "parsing/numbers.h"

namespace nearway::io {
namespace {

constexpr std::size_t kMostTitleLines = 1000;
/// Numbers in these say which marks the file uses, before any is read.
constexpr std::size_t kLinesAhead = 100;

bool is_numeric(const std::string& cell) {
  return !cell.ends_with(',') &&
         (read_number(cell) || read_degrees(cell, "NS") || read_degrees(cell, "EW"));
}

class HeaderSearch {
 public:
  HeaderSearch(LineReader& lines, const Schema& schema, const Warn& warn)
      : lines_(lines), schema_(schema), warn_(warn) {}

  Header run() {
    for (std::size_t i = 0; i < kMostTitleLines && read_line(); ++i) {
      const std::string_view line = trimmed(seen_[i].text);
      if (line.size() == 5 && same_name(line.substr(0, 4), "sep=")) separators_ = line.substr(4);
      if (const std::optional<Candidate> header = as_header(i)) {
        if (header->is_sure || (lines_.is_live() && !line.starts_with('#'))) return accept(*header);
        if (!first_row_) unsure_ = header;
      } else if (!first_row_) {
        first_row_ = as_data(i);
      }
      if (first_row_ && lines_.is_live()) break;
    }
    if (unsure_) return accept(*unsure_);
    return first_row_ ? without_header(*first_row_) : likeliest();
  }

 private:
  /// A line, as split by one separator.
  struct Candidate {
    std::size_t line;
    char separator;
    Names cells;
    /// A title or a comment may pass for a header that has spaces or starts with '#'.
    bool is_sure = false;
  };

  bool read_line() {
    const auto line = bytes_ < limits::kRowLength ? lines_.next() : std::nullopt;
    if (!line) return false;
    seen_.push_back({lines_.line(), std::string(*line)});
    bytes_ += line->size();
    return true;
  }

  Names cells_of(std::string_view line, char separator) {
    Names names;
    if (split(line, {separator}, cells_, scratch_) != Split::kDone) {
      if (!may_go_unquoted(separator)) return names;
      split(line, Dialect{separator}.unquoted(), cells_, scratch_);
    }
    if (cells_.size() > limits::kColumns) {
      if (separator == ' ') return names;
      throw Error(fmt::format("{}: there are more than {} columns, which is the limit.",
                              lines_.name(), with_commas(limits::kColumns)));
    }
    for (std::size_t i = 0; i < cells_.size(); ++i) names.emplace_back(cells_[i]);
    return names;
  }

  std::optional<Candidate> as_header(std::size_t i) {
    std::string_view line = seen_[i].text;
    const bool is_comment = line.starts_with('#');
    if (is_comment) line.remove_prefix(1);
    for (const char separator : separators_) {
      Names cells = cells_of(line, separator);
      if (schema_.is_header(cells))
        return Candidate{i, separator, std::move(cells), !is_comment && separator != ' '};
    }
    return std::nullopt;
  }

  /// A row with two numbers could be someone's data. Commas come last, since they may be decimal.
  std::optional<Candidate> as_data(std::size_t i) {
    if (seen_[i].text.starts_with('#')) return std::nullopt;
    for (const char separator : separators_.size() == 1 ? separators_ : "\t;| ,") {
      Names cells = cells_of(seen_[i].text, separator);
      const auto numbers = std::ranges::count_if(cells, is_numeric);
      // With spaces, a title such as "Survey of 2020 and 2021" is not a row.
      const bool has_commas = std::ranges::any_of(cells, [](const std::string& cell) {
        return cell.find(',') != std::string::npos && !is_numeric(cell);
      });
      if (numbers >= 2 && (separator != ' ' || (numbers + 2 >= std::ssize(cells) && !has_commas))) {
        return Candidate{i, separator, std::move(cells)};
      }
    }
    return std::nullopt;
  }

  Header accept(const Candidate& header) {
    if (first_row_ && first_row_->line < header.line &&
        first_row_->cells.size() == header.cells.size() && warn_) {
      warn_({Warning::Code::kGuess,
             fmt::format("{}, line {}", lines_.name(), seen_[first_row_->line].number),
             "this looks like data, but it is above the header, and is skipped."});
    }
    return rows_from(header.line + 1,
                     {header.cells, header.separator, seen_[header.line].text.starts_with('"')});
  }

  Header rows_from(std::size_t line, Header header) {
    while (!lines_.is_live() && seen_.size() < line + kLinesAhead && read_line()) continue;
    header.ahead = std::move(seen_);
    header.ahead.erase(header.ahead.begin(),
                       header.ahead.begin() + static_cast<std::ptrdiff_t>(line));
    return header;
  }

  Header without_header(const Candidate& row) {
    // Words above the first row are a header, though not one that the caller knows.
    for (std::size_t i = row.line; i-- > 0;) {
      Names cells = cells_of(seen_[i].text, row.separator);
      if (cells.size() + 1 >= row.cells.size() && cells.size() > 1 &&
          !seen_[i].text.starts_with('#')) {
        return accept({i, row.separator, std::move(cells)});
      }
    }
    Names names = schema_.name_columns ? schema_.name_columns(row.cells) : Names();
    if (!names.empty() && warn_) {
      warn_({Warning::Code::kGuess, lines_.name(),
             fmt::format("there is no header, so the columns are taken as {}.", listed(names))});
    }
    while (names.size() < row.cells.size()) names.push_back(std::to_string(names.size() + 1));
    return rows_from(row.line, {.columns = names, .separator = row.separator, .is_written = false});
  }

  Header likeliest() {
    Candidate widest{0, ',', {}};
    for (std::size_t i = 0; i < seen_.size(); ++i) {
      for (const char separator : separators_) {
        Names cells = separator == ' ' ? Names() : cells_of(seen_[i].text, separator);
        if (cells.size() > widest.cells.size() && cells != Names{""})
          widest = {i, separator, std::move(cells)};
      }
    }
    if (widest.cells.empty()) throw Error(lines_.name() + ": there is no header, and no data.");
    return accept(widest);
  }

  LineReader& lines_;
  const Schema& schema_;
  const Warn& warn_;
  std::string separators_ = ",;\t| ";
  std::deque<NumberedLine> seen_;
  std::size_t bytes_ = 0;
  std::optional<Candidate> unsure_;
  std::optional<Candidate> first_row_;
  Strings cells_;
  std::string scratch_;
};

}  // namespace

Header find_header(LineReader& lines, const Schema& schema, const Warn& warn) {
  return HeaderSearch(lines, schema, warn).run();
}

}  // namespace nearway::io
