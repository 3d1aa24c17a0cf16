// Whether two places see each other, by a straight walk through the triangles (Devillers, Pion and
// Teillaud 2002).
#pragma once

#include <algorithm>

#include "geometry/place.h"
#include "mesh/component.h"

namespace nearway {

enum class Sight : std::uint8_t { kClear, kBlocked, kUnsure };

/// Whether the segment between two places lies in the component, as far as a walk of at most
/// `steps` triangles shows. If the second place is a vertex, say which, as it has many triangles.
template <class Metric>
[[gnu::flatten]] Sight sight(const Component& component, Place from, Place to, std::size_t steps,
                             VertexId end = kNo<VertexId>) {
  const Triangle* here = &component.triangles[from.triangle];
  if (from.triangle == to.triangle ||
      (end != kNo<VertexId> && std::ranges::count(here->vertices, end) > 0))
    return Sight::kClear;
  // A vertex on the line counts as on its right. So the walk stays in triangles that the line
  // touches, and it meets the end's own triangle only if nothing lies between.
  const auto is_left = [&](VertexId vertex) {
    return Metric::orientation(from.point, to.point, component.points[vertex]) > 0;
  };
  const std::array<bool, 3> left{is_left(here->vertices[0]), is_left(here->vertices[1]),
                                 is_left(here->vertices[2])};
  if (left[0] == left[1] && left[1] == left[2]) return Sight::kUnsure;
  unsigned exit = !left[0] && left[1] ? 0 : !left[1] && left[2] ? 1 : 2;
  for (TriangleId id = from.triangle; steps > 0; --steps) {
    const TriangleId next = here->neighbors[exit];
    if (next == to.triangle) return Sight::kClear;
    if (next == kNo<TriangleId>) {
      const Point a = component.points[here->vertices[exit]];
      const Point b = component.points[here->vertices[(exit + 1) % 3]];
      return Metric::orientation(from.point, to.point, a) < 0 &&
                     Metric::orientation(a, b, from.point) > 0 &&
                     Metric::orientation(a, b, to.point) < 0
                 ? Sight::kBlocked
                 : Sight::kUnsure;
    }
    here = &component.triangles[next];
    const unsigned entry = here->neighbors[0] == id ? 0 : here->neighbors[1] == id ? 1 : 2;
    const VertexId ahead = here->vertices[(entry + 2) % 3];
    if (ahead == end) return Sight::kClear;
    exit = (entry + (is_left(ahead) ? 1 : 2)) % 3;
    id = next;
  }
  return Sight::kUnsure;
}

/// Whether such a walk proves that the segment lies in the component.
template <class Metric>
bool sees(const Component& component, Place from, Place to, std::size_t steps) {
  return sight<Metric>(component, from, to, steps) == Sight::kClear;
}

}  // namespace nearway
