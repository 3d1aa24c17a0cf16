#pragma once

#include <memory>
#include <string>

#include "io/table.h"

namespace nearway::io {

/// Whether GDAL knows a file as a vector format other than delimited text.
bool is_layer_file(const std::string& path);

/// A GDAL layer: its fields are the columns, and its points the rows' geometry.
std::unique_ptr<Table> open_layer_table(const std::string& path);

}  // namespace nearway::io
