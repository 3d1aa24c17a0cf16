#pragma once

#include <memory>
#include <string>

#include "io/table.h"

namespace nearway::io {

/// Delimited text: cells between commas, semicolons, tabs or bars, quoted as in RFC 4180.
std::unique_ptr<Table> open_text_table(const std::string& path, const IsHeader& is_header,
                                       const Warn& warn);

}  // namespace nearway::io
