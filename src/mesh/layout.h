// From what the user gave to the one mesh that says what is inside: the plane's, or the strip's.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "mesh/cut_edges.h"
#include "mesh/mesh.h"

namespace nearway {

/// Where a domain ends though the world does not.
struct Limits {
  /// The edges of an extent that was given, but for those on the seam or at a pole.
  std::vector<std::array<Point, 2>> extent = {};
  std::optional<Mesh> clip = {};  ///< Of an extent that is polygons.
  std::vector<CutEdge> cuts = {};
};

struct Layout {
  Mesh mesh;
  std::vector<Repair> repairs;
  std::optional<Extent> extent;  ///< The one that was given or chosen.
  Limits limits;
  double west = 0;  ///< Where the strip starts.
};

/// The box that `lay_out` clips to, if there is one.
std::optional<Box> frame_of(const std::vector<Polygon>& polygons, const DomainOptions& options);

/// Throws Error for an extent or a vertex that is unsound, and NoArea.
Layout lay_out(const std::vector<Polygon>& polygons, const DomainOptions& options);

}  // namespace nearway
