// From what the user gave to the one union that says what is inside: the plane's, or the strip's.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "mesh/cut_edges.h"
#include "mesh/mesh.h"

namespace nearway {

/// The artificial borders of a domain: where it ends though the world goes on.
struct Limits {
  /// The edges of the extent that the user gave, except those on the seam or at a pole.
  std::vector<std::array<Point, 2>> extent = {};
  std::optional<Mesh> clip = {};  ///< The mesh of the extent, if that is given as polygons.
  std::vector<CutEdge> cuts = {};
  double clearance = 0;  ///< As `DomainOptions::clearance`.
};

struct Layout {
  Union united;
  std::vector<Repair> repairs;
  std::optional<Gap> gap;
  std::optional<Extent> extent;  ///< The extent that was given or chosen.
  Limits limits;
  double west = 0;  ///< The longitude at which the strip starts.
};

inline Extent extent_of(const Box& box) { return {box.min, box.max}; }

/// A box whose sides lie a little more than a distance beyond those of the given one.
Box with_room(const Box& box, double distance, bool lonlat);

/// The box that `lay_out` clips to, if there is one.
std::optional<Box> frame_of(const std::vector<Polygon>& polygons, const DomainOptions& options);

/// As `lay_out` gives them.
Limits limits_of(const std::vector<Polygon>& polygons, const DomainOptions& options);

/// Follows all the options that shape a domain, but for the clearance and the parts. Throws Error
/// for an option or a vertex that is unsound, and NoArea.
Layout lay_out(const std::vector<Polygon>& polygons, const DomainOptions& options);

}  // namespace nearway
