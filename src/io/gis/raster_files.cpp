#include "io/gis/raster_files.h"

#include <algorithm>
#include <filesystem>
#include <sstream>

#include "io/gis/members.h"
#include "io/text/text.h"

namespace nearway::io {
namespace {

bool is_there(const std::string& path) {
  std::error_code ignored;
  return std::filesystem::exists(path, ignored) ||
         (file_of(path) != path && format_of(path).is_raster());
}

std::vector<RasterFile> rasters_in(const std::string& folder) {
  std::error_code ignored;
  if (!std::filesystem::is_directory(folder, ignored) || format_of(folder).is_raster()) return {};
  std::vector<Member> members;
  for (const auto& entry : std::filesystem::directory_iterator(folder, ignored)) {
    const std::string path = entry.path();
    if (entry.path().filename().string().starts_with('.')) continue;
    // A damaged raster must not be passed over.
    const Format format = has_raster_extension(path) ? Format() : format_of(path);
    if (has_raster_extension(path) || (format.is_raster() && format.kind != Format::kImage))
      members.push_back({path, {}, format});
  }
  keep_data(members, has_raster_extension);
  std::vector<RasterFile> files;
  for (const Member& member : members) files.push_back({member.path});
  std::ranges::sort(files, {}, [](const RasterFile& file) { return sorting_key(file.path); });
  return files;
}

}  // namespace

bool has_raster_extension(const std::string& path) {
  return has_extension(path,
                       {".tif", ".tiff", ".nc", ".nc4", ".cdf", ".asc", ".bil", ".img", ".grd"});
}

std::vector<RasterFile> raster_files(const std::string& argument) {
  std::error_code ignored;
  if (std::filesystem::exists(argument, ignored)) return rasters_in(argument);
  std::vector<RasterFile> files;
  std::istringstream list(argument);
  for (std::string item; std::getline(list, item, ',');) {
    const std::size_t sign = is_there(item) ? std::string::npos : item.find('=');
    if (sign != std::string::npos) {
      files.push_back({item.substr(sign + 1), item.substr(0, sign)});
    } else if (!item.empty() && item != argument) {
      files.push_back({item});
    }
  }
  // Otherwise it is more likely the name of one file, which is missing.
  if (!std::ranges::any_of(files, is_there, &RasterFile::path)) files.clear();
  return files;
}

}  // namespace nearway::io
