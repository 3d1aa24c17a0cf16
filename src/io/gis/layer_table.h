// GDAL's layers as tables: their fields are the columns, and their points the rows' geometry.
#pragma once

#include <string>

#include "io/gis/formats.h"
#include "io/parts.h"

namespace nearway::io {

/// The layers of a vector file. Throws Error, which names the format, if it cannot be opened.
Parts layers_of(const std::string& path, const Format& format);

/// The layers of a file in an archive. None if it cannot be opened.
Parts layers_at(const std::string& location);

}  // namespace nearway::io
