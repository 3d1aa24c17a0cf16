#pragma once

#include <string>

#include "io/gis/archive.h"
#include "io/parts.h"

namespace nearway::io {

bool is_workbook_name(const std::string& name);

/// GDAL's name for the workbook that an archive is, whatever its extension. Empty if it is none.
std::string workbook_location(const Archive& archive);

/// The sheets that are not empty, read by the same rules as text. The schema must outlive them.
Parts sheets_of(const std::string& name, const std::string& location, const Schema& schema);

}  // namespace nearway::io
