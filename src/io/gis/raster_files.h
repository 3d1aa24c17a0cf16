// The files that one argument names, where each variable has its own.
#pragma once

#include <string>
#include <vector>

namespace nearway::io {

struct RasterFile {
  std::string path;       ///< It may be FILE:NAME.
  std::string name = {};  ///< The name for the file's variable, if one was given.
};

/// Whether a name is usual for a raster. In a folder, such files go before any others.
bool has_raster_extension(const std::string& path);

/// The files of a list such as "heat=bio_1.tif,bio_12.tif", or a folder's rasters in the order of
/// the numbers in their names. Empty if the argument is neither.
std::vector<RasterFile> raster_files(const std::string& argument);

}  // namespace nearway::io
