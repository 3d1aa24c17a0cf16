#include "mesh/component.h"

#include <algorithm>
#include <cstdint>
#include <utility>

#include "base/check.h"
#include "geometry/octahedron.h"
#include "geometry/predicates.h"

namespace nearway {
namespace {

bool has_edge(const Triangle& triangle, VertexId from, VertexId to, TriangleId beyond) {
  return std::ranges::any_of(std::array{0, 1, 2}, [&](int i) {
    return triangle.vertices[i] == from && triangle.vertices[(i + 1) % 3] == to &&
           triangle.neighbors[i] == beyond;
  });
}

/// Returns the vertex that follows each along the boundary, or none for one in the interior.
IdVector<VertexId, VertexId> check_triangles(const Component& component) {
  const auto& [points, ring_ends, triangles, is_global, covers] = component;
  IdVector<VertexId, VertexId> following(points.size(), kNo<VertexId>);
  for (std::uint32_t id = 0; id < triangles.size(); ++id) {
    const auto& [vertices, neighbors] = triangles[TriangleId{id}];
    NEARWAY_CHECK(raw(std::ranges::max(vertices)) < points.size());
    const auto [a, b, c] =
        std::array{points[vertices[0]], points[vertices[1]], points[vertices[2]]};
    NEARWAY_CHECK((is_global ? Octahedron::orientation(a, b, c) : orientation(a, b, c)) > 0);
    for (int i = 0; i < 3; ++i) {
      const VertexId from = vertices[i];
      const VertexId to = vertices[(i + 1) % 3];
      if (neighbors[i] == kNo<TriangleId>) {
        NEARWAY_CHECK(following[from] == kNo<VertexId>);  // Each wedge has a vertex of its own.
        following[from] = to;
      } else {
        NEARWAY_CHECK(raw(neighbors[i]) < triangles.size());
        NEARWAY_CHECK(has_edge(triangles[neighbors[i]], to, from, TriangleId{id}));
      }
    }
  }
  return following;
}

}  // namespace

void Component::check() const {
  const std::size_t on_rings = ring_ends.empty() ? 0 : ring_ends.back();
  NEARWAY_CHECK(on_rings <= points.size());
  // Euler's formula, for a sphere with a disc cut out for each ring.
  NEARWAY_CHECK(triangles.size() + on_rings + 4 == 2 * (points.size() + ring_ends.size()));
  if (!is_global) {
    const auto least =
        std::ranges::min_element(points, {}, [](Point p) { return std::pair(p.x, p.y); });
    NEARWAY_CHECK(std::cmp_less(least - points.begin(), ring_ends.front()));  // No hole is first.
  }

  const IdVector<VertexId, VertexId> following = check_triangles(*this);
  for (std::uint32_t first = 0; const std::size_t end : ring_ends) {
    for (std::uint32_t v = first; v < end; ++v)
      NEARWAY_CHECK(raw(following[VertexId{v}]) == (v + 1 < end ? v + 1 : first));
    first = end;
  }
}

}  // namespace nearway
