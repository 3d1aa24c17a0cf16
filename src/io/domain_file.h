#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/crs.h"
#include "io/line_reader.h"
#include "mesh/grid.h"

namespace nearway::io {

struct DomainFile {
  std::vector<Polygon> polygons;
  Crs crs;
  std::optional<Grid> grid = {};  ///< Of a raster.
  /// Its format could state a CRS and it states none, but its coordinates would fit degrees.
  bool may_be_lonlat = false;
};

/// The polygons of a `.wkt` file or a vector file, or a raster's cells that have data. A known
/// `crs` replaces the file's own. Throws Error for other shapes, and for a coordinate that is not
/// finite. There may be no polygons.
DomainFile read_domain(const std::string& path, const Crs& crs = {}, const std::string& layer = {});

/// Each shape starts on a line of its own, and ends on the line that closes its brackets.
DomainFile read_wkt(LineReader& lines);

/// The cells that are not 0.
DomainFile domain_of_cells(const Grid& grid, const Crs& crs, std::vector<std::uint8_t> mask);

}  // namespace nearway::io
