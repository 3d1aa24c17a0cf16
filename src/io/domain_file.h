#pragma once

#include <string>
#include <vector>

#include "io/crs.h"
#include "nearway/geometry.h"

namespace nearway::io {

struct DomainFile {
  std::vector<Polygon> polygons;
  Crs crs;
};

/// The polygons of a `.wkt` file or of any vector file that GDAL reads. A known `crs` replaces the
/// file's own. Throws Error for other shapes, and for a coordinate that is not finite.
DomainFile read_domain(const std::string& path, const Crs& crs = {});

}  // namespace nearway::io
