// A file of well-known text. Each shape starts on a line of its own, and ends on the line that
// closes its brackets.
#pragma once

#include <memory>
#include <string>

#include "io/table.h"
#include "io/text/line_reader.h"

namespace nearway::io {

class WktReader {
 public:
  explicit WktReader(LineReader& lines) : lines_(lines) {}

  /// Moves to the next shape. False at the end.
  bool next();

  [[nodiscard]] const std::string& text() const { return text_; }
  /// Where the shape starts.
  [[nodiscard]] std::size_t line() const { return line_; }
  [[nodiscard]] std::string place(std::size_t line) const;

 private:
  LineReader& lines_;
  std::string text_;
  std::size_t line_ = 0;
};

/// How deep in brackets a text ends, if it starts at `depth`. Throws Error past the limit.
int check_nesting(std::string_view text, int depth, const std::function<std::string()>& place);

/// Whether it starts with the name of a kind of shape.
bool starts_as_wkt(std::string_view text);

/// With a row for each shape, and the one column "wkt". Null if the file starts with no shape.
std::unique_ptr<Table> open_wkt_table(const std::string& path);

}  // namespace nearway::io
