#pragma once

#include <memory>
#include <string>

#include "io/table.h"

namespace nearway::io {

/// The one sheet of a workbook that has the table, read by the same rules as text.
std::unique_ptr<Table> open_spreadsheet(const std::string& path, const Schema& schema,
                                        const Warn& warn);

}  // namespace nearway::io
