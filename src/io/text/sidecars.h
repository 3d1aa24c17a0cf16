// The files that other programs keep beside a result, and would lay over the next of that name.
#pragma once

#include <filesystem>
#include <vector>

namespace nearway::io {

/// Those that are there: a GeoTIFF's overviews, mask, statistics and world file, and a GeoPackage's
/// journals. The result itself need not exist.
std::vector<std::filesystem::path> sidecars_of(const std::filesystem::path& result);

/// Whether another program has this GeoPackage open with a journal, which it would go on using.
bool is_being_edited(const std::filesystem::path& result);

}  // namespace nearway::io
