// One connected piece of a domain, triangulated.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <vector>

#include "base/ids.h"
#include "geometry/octahedron.h"
#include "geometry/place.h"
#include "geometry/predicates.h"

namespace nearway {

struct Triangle {
  /// Anticlockwise, and never collinear.
  std::array<VertexId, 3> vertices;
  /// `neighbors[i]` lies across the edge from `vertices[i]` to `vertices[(i + 1) % 3]`, and is
  /// `kNo<TriangleId>` where that edge is boundary.
  std::array<TriangleId, 3> neighbors;
};

/// A triangle of a mesh.
struct Location {
  ComponentId component;
  TriangleId triangle;
};

/// A point of the domain, as the engine of its component knows it.
struct Located {
  ComponentId component{};
  Place place;
};

inline std::optional<Located> placed(Point point, std::optional<Location> location) {
  if (!location) return std::nullopt;
  return Located{location->component, {point, location->triangle}};
}

/// Two edges that leave a ring, meet at a vertex in the interior, and return to the ring farther
/// on.
struct Cover {
  VertexId start;
  VertexId apex;
  VertexId end;
};

struct Component {
  /// Ring by ring, the outer one first, each in order with the inside on its left. Where the
  /// boundary touches itself, each wedge of the inside has a vertex of its own at that point.
  /// Vertices in the interior come last, and only a global or a covered component has any.
  IdVector<VertexId, Point> points;
  /// One past each ring's last vertex.
  std::vector<std::size_t> ring_ends;
  IdVector<TriangleId, Triangle> triangles;
  /// Whether the points are in the coordinates of `Octahedron`. Such a component has no outer ring,
  /// and perhaps no ring at all.
  bool is_global = false;
  /// Those of a `CoveredMesh`. Each comes after those of its own ring that lie under it.
  std::vector<Cover> covers = {};

  /// The exact orientation of three points in the component's coordinates.
  [[nodiscard]] int turn(Point a, Point b, Point c) const {
    return is_global ? Octahedron::orientation(a, b, c) : orientation(a, b, c);
  }

  /// Whether the triangles form a tree, so that the paper's structure applies.
  [[nodiscard]] bool is_simple() const { return ring_ends.size() == 1 && !is_global; }
  [[nodiscard]] std::size_t holes() const { return ring_ends.size() - (is_global ? 0 : 1); }

  [[nodiscard]] Polygon outline() const {
    Polygon polygon{Ring(points.data(), points.data() + ring_ends.front())};
    for (std::size_t i = 1; i < ring_ends.size(); ++i) {
      polygon.holes.emplace_back(points.data() + ring_ends[i - 1], points.data() + ring_ends[i]);
    }
    return polygon;
  }

  /// Reports a fault unless all that this header promises holds. O(m).
  void check() const;
};

}  // namespace nearway
