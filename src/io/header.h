// Finding where a table of text begins, and how its cells are separated.
#pragma once

#include <cstddef>
#include <deque>
#include <string>

#include "io/line_reader.h"
#include "io/table.h"

namespace nearway::io {

struct NumberedLine {
  std::size_t number = 0;
  std::string text;
};

struct Header {
  Names columns;
  char separator = ',';
  bool is_quoted = false;
  /// The lines that were read beyond it.
  std::deque<NumberedLine> ahead = {};
};

/// Reads no further than it must from a pipe. Throws Error if there is no text at all.
Header find_header(LineReader& lines, const Schema& schema, const Warn& warn);

}  // namespace nearway::io
