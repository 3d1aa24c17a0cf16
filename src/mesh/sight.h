#pragma once

#include "geometry/place.h"
#include "geometry/predicates.h"
#include "mesh/component.h"

namespace nearway {

/// Whether a walk of at most `steps` triangles shows that the straight line is a path.
inline bool sees(const Component& component, Place from, Place to, std::size_t steps) {
  if (from.triangle == to.triangle) return true;
  // A vertex on the line counts as on its right. So the walk stays in triangles that the line
  // touches, and it meets the end's own triangle only if nothing lies between.
  const auto is_left = [&](VertexId vertex) {
    return orientation(from.point, to.point, component.points[vertex]) > 0;
  };
  const Triangle* here = &component.triangles[from.triangle];
  const std::array<bool, 3> left{is_left(here->vertices[0]), is_left(here->vertices[1]),
                                 is_left(here->vertices[2])};
  if (left[0] == left[1] && left[1] == left[2]) return false;
  unsigned exit = !left[0] && left[1] ? 0 : !left[1] && left[2] ? 1 : 2;
  for (TriangleId id = from.triangle; steps > 0; --steps) {
    const TriangleId next = here->neighbors[exit];
    if (next == to.triangle || next == kNo<TriangleId>) return next == to.triangle;
    here = &component.triangles[next];
    const unsigned entry = here->neighbors[0] == id ? 0 : here->neighbors[1] == id ? 1 : 2;
    exit = (entry + (is_left(here->vertices[(entry + 2) % 3]) ? 1 : 2)) % 3;
    id = next;
  }
  return false;
}

}  // namespace nearway
