// From the strip of longitude and latitude to gnomonic planes, in which paths are straight.
#pragma once

#include <cstdint>
#include <vector>

#include "geometry/lonlat.h"
#include "mesh/mesh.h"

namespace nearway {

/// A connected piece of the sphere: one component of the strip, or several that meet at its seam.
struct Sheet {
  Gnomonic projection;
  Mesh mesh;
};

struct Sheets {
  std::vector<Sheet> sheets;
  /// The sheet of each component of the strip.
  IdVector<ComponentId, std::uint32_t> homes;
};

/// For a strip that starts at longitude `west`. Long edges are split until their great circles
/// stay within a metre of them. Throws Error if a piece does not fit in a cap of 80°.
Sheets project_strip(const Mesh& strip, double west);

}  // namespace nearway
