// Where the rays from a point can go.
#pragma once

#include <algorithm>

#include "holes/half_edges.h"

namespace nearway {

/// Whether rays from a point cross a half-edge forward, before they meet again at its antipode.
template <class Metric>
bool faces(const HalfEdges& mesh, Point from, HalfEdgeId exit) {
  return Metric::orientation(from, mesh.point(mesh[exit].right), mesh.point(mesh[exit].left)) > 0;
}

/// Whether rays that have entered a triangle end in it, because it holds their antipode. They then
/// face neither of the ways on.
template <class Metric>
[[gnu::always_inline]] inline bool ends_in(const HalfEdges& mesh, Point from,
                                           const HalfEdge& entry) {
  if constexpr (Metric::kHasAntipodes) {
    // No triangle leaves its octant.
    const Point ahead = mesh.point(entry.ahead);
    const Vector3 a = Metric::ray(from);
    const Vector3 b = Metric::ray(ahead);
    return std::max({a.x * b.x, a.y * b.y, a.z * b.z}) <= 0 &&
           Metric::orientation(from, ahead, mesh.point(entry.left)) <= 0 &&
           Metric::orientation(from, mesh.point(entry.right), ahead) <= 0;
  }
  return false;
}

}  // namespace nearway
