#pragma once

#include <memory>
#include <string>

#include "io/table_writer.h"

namespace nearway::io {

/// Writes through the GDAL driver of that name, keeping the order of the rows.
std::unique_ptr<TableWriter> open_layer_writer(Output& output, const Layout& layout,
                                               const std::string& driver);

}  // namespace nearway::io
