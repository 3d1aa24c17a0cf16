#include "io/gis/archive.h"

#include <cpl_string.h>
#include <cpl_vsi.h>
#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <limits>
#include <memory>
#include <set>
#include <utility>

#include "io/gis/gdal_support.h"
#include "nearway/error.h"

namespace nearway::io {
namespace {

std::uint64_t stated_size(const std::string& location) {
  VSIStatBufL status{};
  return VSIStatL(location.c_str(), &status) == 0 ? static_cast<std::uint64_t>(status.st_size) : 0;
}

}  // namespace

bool is_archive(const std::string& path) {
  return packing_of_file(path) == "zip" && !has_extension(path, {".kmz", ".shz"});
}

bool is_gis_name(const std::string& entry) {
  return has_extension(entry, {".shp", ".gpkg", ".geojson", ".json", ".fgb", ".kml", ".gml", ".tab",
                               ".gdb", ".tif", ".tiff", ".asc"});
}

std::string location_of(const std::string& path) {
  const std::string file = std::filesystem::absolute(path);
  return packing_of_file(path) == "gzip" ? "/vsigzip/" + file : file;
}

void check_packing(const std::string& path) {
  const std::string_view packing = packing_of_file(path);
  if (packing == "zip") Archive(path).check_size();
  if (packing != "gzip") return;
  const Bytes bytes = gunzipped({}, open_bytes(path, path), path);
  for (std::string room(std::size_t{1} << 16, '\0'); bytes(room) > 0;) continue;
}

std::string unpacked(const std::string& path, const std::string& entry) {
  Bytes bytes;
  if (packing_of_file(path) == "zip") {
    const Archive archive(path);
    archive.check_size();
    bytes = archive.open(entry);
  } else {
    bytes = gunzipped({}, open_bytes(path, path), path);
  }
  std::string all;
  for (std::string room(std::size_t{1} << 16, '\0'); const std::size_t count = bytes(room);)
    all.append(room, 0, count);
  return all;
}

Archive::Archive(const std::string& path) : Archive(path, std::filesystem::absolute(path)) {}

Archive::Archive(std::string name, const std::string& location)
    : name_(std::move(name)),
      location_(location),
      // Braces do in place of the extension, but only for a name whose own are balanced.
      root_(has_extension(location, {".zip"}) ? "/vsizip/" + location
                                              : "/vsizip/{" + location + "}") {
  gdal::silence();
  const gdal::Owner<char**, CSLDestroy> listing(VSIReadDirRecursive(root_.c_str()));
  if (!listing) {
    throw Error(name_ + ": this zip archive is empty, damaged or cut short. Download it again.");
  }
  std::set<std::filesystem::path> folders;
  for (char** item = listing.get(); *item != nullptr; ++item) {
    std::string entry = *item;
    const bool is_folder = entry.ends_with('/');
    if (is_folder) entry.pop_back();
    const std::filesystem::path path(entry);
    if (has_name(Names{".zgroup", ".zarray", "zarr.json"}, path.filename().string()))
      folders.insert(path.parent_path());
    // macOS adds a hidden twin of every file.
    if (path.filename().string().starts_with('.')) continue;
    const std::uint64_t size = is_folder ? 0 : stated_size(this->location(entry));
    unpacked_ += std::min(size, std::numeric_limits<std::uint64_t>::max() - unpacked_);
    if (size > 0 || has_extension(entry, {".gdb"})) entries_.push_back(std::move(entry));
  }
  for (const std::filesystem::path& folder : folders) {
    if (folder.empty() || !folders.contains(folder.parent_path())) stores_.push_back(folder);
  }
}

void Archive::check_size() const { check_unpacked(name_, unpacked_, stated_size(location_)); }

Bytes Archive::open(const std::string& entry) const {
  CPLErrorReset();
  VSILFILE* opened = VSIFOpenL(location(entry).c_str(), "rb");
  const std::string failure =
      fmt::format("{}: {} cannot be unpacked. It is damaged, locked, or packed in an unusual way",
                  name_, in_quotes(entry));
  if (opened == nullptr) gdal::fail(failure);
  return [file = std::shared_ptr<VSILFILE>(opened, VSIFCloseL), failure,
          left = stated_size(location(entry))](std::span<char> room) mutable {
    CPLErrorReset();
    const std::size_t count = VSIFReadL(room.data(), 1, room.size(), file.get());
    if (CPLGetLastErrorType() >= CE_Failure || count > left || (count == 0 && left > 0))
      throw Error(failure + ".");
    left -= count;
    return count;
  };
}

}  // namespace nearway::io
