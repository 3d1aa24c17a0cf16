// Files of shapes that open, close or clip a domain.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "io/gis/crs.h"
#include "nearway/geometry.h"

namespace nearway::cli {

/// Its polygons and its widened lines, in the CRS of the domain.
std::vector<Polygon> read_opening(const std::string& path, std::span<const Polygon> domain,
                                  const io::Crs& crs, std::optional<double> width);

/// Its polygons, or a raster's cells that have data, in the CRS of the domain.
std::vector<Polygon> read_extent(const std::string& path, std::span<const Polygon> domain,
                                 const io::Crs& crs);

}  // namespace nearway::cli
