// GDAL's layers as tables: their fields are the columns, and their points the rows' geometry.
#pragma once

#include <string>

#include "io/parts.h"

namespace nearway::io {

/// Whether GDAL knows a file as a vector format other than delimited text.
bool is_layer_file(const std::string& path);

/// The layers of a vector file. Throws Error if it cannot be opened.
Parts layers_of(const std::string& path);

/// The layers of a file in an archive. None if it cannot be opened.
Parts layers_at(const std::string& location);

}  // namespace nearway::io
