// CGAL as a peer: its bare triangulation, and its exact shortest paths on a surface.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "nearway/domain.h"

namespace nearway::bench {

/// A constrained Delaunay triangulation of the rings, by the fastest route that CGAL offers.
void triangulate_with_cgal(const std::vector<Polygon>& polygons);

/// Surface_mesh_shortest_path, on the domain's own triangles and with its own point location.
class CgalPaths {
 public:
  /// For a domain of one part.
  CgalPaths(const Domain& domain, std::span<const Point> sites);
  ~CgalPaths();

  [[nodiscard]] double nearest_distance(Point query) const;

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace nearway::bench
