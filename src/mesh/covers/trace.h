// A straight walk through a component's triangles, from one of its vertices.
#pragma once

#include <algorithm>
#include <optional>
#include <utility>

#include "mesh/component.h"
#include "mesh/triangulation.h"

namespace nearway {

/// The side of a triangle that starts at its vertex with that index.
struct TriangleSide {
  TriangleId triangle;
  std::uint32_t index;
};

/// A component, with a triangle at each of its vertices.
struct LinkedMesh : Component {
  IdVector<VertexId, TriangleId> homes;

  [[nodiscard]] TriangleSide side_from(VertexId vertex, TriangleId id) const {
    const auto& own = triangles[id].vertices;
    return {id, own[0] == vertex ? 0U : own[1] == vertex ? 1U : 2U};
  }
  /// These three are a side's start, its end, and the third vertex of its triangle.
  [[nodiscard]] VertexId from(TriangleSide side) const {
    return triangles[side.triangle].vertices[side.index];
  }
  [[nodiscard]] VertexId to(TriangleSide side) const { return from(next(side)); }
  [[nodiscard]] VertexId apex(TriangleSide side) const { return from(last(side)); }
  [[nodiscard]] TriangleId beyond(TriangleSide side) const {
    return triangles[side.triangle].neighbors[side.index];
  }
  static TriangleSide next(TriangleSide side) { return {side.triangle, next_side(side.index)}; }
  static TriangleSide last(TriangleSide side) { return {side.triangle, last_side(side.index)}; }

  /// The first that passes a test, of the sides that start at a vertex: one in each triangle there.
  [[nodiscard]] std::optional<TriangleSide> find_at(VertexId vertex, auto test) const {
    for (const bool is_anticlockwise : {true, false}) {
      TriangleSide side = side_from(vertex, homes[vertex]);
      if (is_anticlockwise && test(side)) return side;
      for (TriangleId id; (id = beyond(is_anticlockwise ? last(side) : side)) != kNo<TriangleId>;) {
        if (id == homes[vertex]) return std::nullopt;
        if (side = side_from(vertex, id); test(side)) return side;
      }
    }
    return std::nullopt;
  }
};

/// Where a walk has ended. With neither a triangle nor a vertex, its way was barred.
struct Trace {
  TriangleId triangle = kNo<TriangleId>;  ///< A triangle that holds the target.
  VertexId vertex = kNo<VertexId>;        ///< Or else, a vertex that lies exactly on the way.
};

/// Walks toward a point. `may_cross(right, left)` is asked about each edge on the way.
Trace trace(const LinkedMesh& mesh, VertexId from, Point target, auto may_cross) {
  const Point start = mesh.points[from];
  const auto side_of = [&](VertexId at) { return mesh.turn(start, target, mesh.points[at]); };
  const std::optional<TriangleSide> first = mesh.find_at(from, [&](TriangleSide side) {
    return side_of(mesh.to(side)) <= 0 && side_of(mesh.apex(side)) >= 0;
  });
  if (!first) return {};
  TriangleSide exit = LinkedMesh::next(*first);
  VertexId in_line = side_of(mesh.from(exit)) == 0 ? mesh.from(exit)
                     : side_of(mesh.to(exit)) == 0 ? mesh.to(exit)
                                                   : kNo<VertexId>;
  while (mesh.turn(mesh.points[mesh.from(exit)], mesh.points[mesh.to(exit)], target) < 0) {
    if (in_line != kNo<VertexId>) return {.vertex = in_line};
    if (mesh.beyond(exit) == kNo<TriangleId> || !may_cross(mesh.from(exit), mesh.to(exit)))
      return {};
    const TriangleSide entry = mesh.side_from(mesh.to(exit), mesh.beyond(exit));
    const int ahead = side_of(mesh.apex(entry));
    if (ahead == 0) in_line = mesh.apex(entry);
    exit = ahead > 0 ? LinkedMesh::next(entry) : LinkedMesh::last(entry);
  }
  return {exit.triangle};
}

}  // namespace nearway
