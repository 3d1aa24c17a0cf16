// Finding where a table of text begins, and how its cells are separated.
#pragma once

#include <deque>

#include "io/table.h"
#include "io/text/records.h"

namespace nearway::io {

struct Header {
  Names columns;
  char separator = ',';
  bool is_quoted = false;
  bool is_written = true;  ///< False if the columns were named by a guess, or by their numbers.
  /// The lines that were read beyond it.
  std::deque<NumberedLine> ahead = {};
};

/// Reads no further than it must from a pipe. Throws Error if there is no text at all.
Header find_header(LineReader& lines, const Schema& schema, const Warn& warn);

}  // namespace nearway::io
