#include "io/gis/raster_files.h"

#include <algorithm>
#include <filesystem>
#include <sstream>

#include "io/text/text.h"

namespace nearway::io {
namespace {

bool is_there(const std::string& path) {
  std::error_code ignored;
  return std::filesystem::exists(path, ignored);
}

/// The file's name with every number padded to one length, so that bio_2 comes before bio_10.
std::string sorting_key(const RasterFile& file) {
  constexpr std::size_t kDigits = 20;
  std::string key;
  std::string number;
  for (const char c : lower_case(file.path) + '\0') {
    if (c >= '0' && c <= '9') {
      number += c;
      continue;
    }
    if (!number.empty()) key.append(kDigits - std::min(kDigits, number.size()), '0');
    key.append(number).push_back(c);
    number.clear();
  }
  return key + file.path;
}

std::vector<RasterFile> rasters_in(const std::string& folder) {
  std::vector<RasterFile> files;
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator(folder, ignored)) {
    if (!entry.path().filename().string().starts_with('.') &&
        has_extension(entry.path(),
                      {".tif", ".tiff", ".nc", ".nc4", ".cdf", ".asc", ".bil", ".img", ".grd"})) {
      files.push_back({entry.path()});
    }
  }
  std::ranges::sort(files, {}, sorting_key);
  return files;
}

}  // namespace

std::vector<RasterFile> raster_files(const std::string& argument) {
  if (is_there(argument)) return rasters_in(argument);
  std::vector<RasterFile> files;
  std::istringstream list(argument);
  for (std::string item; std::getline(list, item, ',');) {
    const std::size_t sign = is_there(item) ? std::string::npos : item.find('=');
    if (sign != std::string::npos) {
      files.push_back({item.substr(sign + 1), item.substr(0, sign)});
    } else if (!item.empty()) {
      files.push_back({item});
    }
  }
  // Otherwise it is more likely the name of one file, which is missing.
  if (!std::ranges::any_of(files, is_there, &RasterFile::path)) files.clear();
  return files;
}

}  // namespace nearway::io
