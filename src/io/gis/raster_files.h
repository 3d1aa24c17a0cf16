// The files that one argument names, where each variable has its own.
#pragma once

#include <string>
#include <vector>

namespace nearway::io {

struct RasterFile {
  std::string path;
  std::string name = {};  ///< The name for the file's variable, if one was given.
};

/// The files of a list such as "heat=bio_1.tif,bio_12.tif", or a folder's rasters in the order of
/// the numbers in their names. Empty if the argument is neither.
std::vector<RasterFile> raster_files(const std::string& argument);

}  // namespace nearway::io
