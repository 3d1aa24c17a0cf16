// The rows of delimited text, of which one may take several lines.
#pragma once

#include <cstddef>
#include <deque>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/text/cells.h"
#include "io/text/line_reader.h"

namespace nearway::io {

struct NumberedLine {
  std::size_t number = 0;
  std::string text;
};

class Records {
 public:
  /// The lines `ahead` have been read from `lines` already, and come first.
  Records(std::unique_ptr<LineReader> lines, Dialect dialect, std::deque<NumberedLine> ahead = {})
      : lines_(std::move(lines)), dialect_(dialect), ahead_(std::move(ahead)) {}

  /// For a file that may never quote. A quote mark is only a character, once a line has shown that
  /// it has `width` cells in no other way.
  void doubt_quotes(std::size_t width);

  [[nodiscard]] const LineReader& lines() const { return *lines_; }
  [[nodiscard]] Dialect dialect() const { return dialect_; }
  [[nodiscard]] const std::deque<NumberedLine>& ahead() const { return ahead_; }

  /// The line that the next row starts on, valid until the next call.
  std::optional<std::string_view> next_line();
  /// The number of the line that `next_line` last gave.
  [[nodiscard]] std::size_t line() const { return line_; }

  /// The cells of that line, and of those after it while a quote is open.
  void read(std::string_view line, Strings& cells);

  /// `parts_ahead` and `pass_over` work as `Table`'s do.
  std::vector<Records> parts_ahead(std::size_t count, std::size_t bytes);
  bool pass_over(const Records& part);

 private:
  std::optional<std::string_view> take_line();
  [[nodiscard]] bool is_whole_unquoted(std::string_view line);
  [[nodiscard]] bool disproves_quotes(std::string_view line, std::size_t following);
  [[noreturn]] void fail(std::string_view cause) const;

  std::unique_ptr<LineReader> lines_;
  Dialect dialect_;
  std::deque<NumberedLine> ahead_;
  std::size_t width_ = 0;  ///< While quotes are in doubt.
  std::size_t line_ = 0;
  std::string held_;
  std::string record_;
  std::string scratch_;
  Strings trial_;
};

}  // namespace nearway::io
