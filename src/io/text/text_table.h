#pragma once

#include <memory>

#include "io/table.h"
#include "io/text/line_reader.h"

namespace nearway::io {

/// Delimited text, in any of the forms that the manual lists.
std::unique_ptr<Table> open_text_table(std::unique_ptr<LineReader> lines, const Schema& schema,
                                       const Warn& warn);

}  // namespace nearway::io
