// A component's triangulation, changed by flipping edges and by adding vertices in the interior.
//
// Exact turns approve each step, so the mesh is sound after any sequence of them, whether or not a
// request succeeds. Walls never change, and on the globe no triangle leaves its octant.
#pragma once

#include <cstdint>
#include <optional>
#include <unordered_set>
#include <utility>
#include <vector>

#include "mesh/covers/sheet.h"
#include "mesh/covers/trace.h"

namespace nearway {

class MeshEditor {
 public:
  explicit MeshEditor(Component component);

  [[nodiscard]] const LinkedMesh& mesh() const { return mesh_; }
  [[nodiscard]] LinkedMesh finish() && { return std::move(mesh_); }

  [[nodiscard]] std::uint32_t degree(VertexId vertex) const { return degrees_[vertex]; }
  [[nodiscard]] bool has_changed() const { return !fixed_.empty(); }
  /// Whether the triangle with this id is no longer the one that the component had.
  [[nodiscard]] bool has_changed(TriangleId id) const { return has_changed_[raw(id)]; }

  /// Joins two vertices by an edge that is *fixed*: no later step changes it. False if a wall, a
  /// vertex, a fixed edge or too many others are in the way.
  bool join(VertexId from, VertexId to);

  /// Adds a vertex at a point, and joins it to two others as a `Cover`. None if it cannot be joined
  /// to both.
  std::optional<VertexId> join_by(VertexId from, Point at, VertexId to);

  /// Flips the edges near those that have changed until they are Delaunay's again (Lawson 1977).
  void settle();

 private:
  using Edge = std::pair<VertexId, VertexId>;

  static std::uint64_t key(Edge edge) {
    const auto [low, high] = std::minmax({raw(edge.first), raw(edge.second)});
    return std::uint64_t{low} << 32 | high;
  }

  /// Two triangles, (a, b, c) and (b, a, d).
  struct Quad {
    TriangleSide near;
    TriangleSide far;
    VertexId a, b, c, d;
  };

  [[nodiscard]] Point point(VertexId vertex) const { return mesh_.points[vertex]; }
  [[nodiscard]] bool is_fixed(Edge edge) const;
  [[nodiscard]] std::optional<Quad> quad_round(Edge edge) const;
  [[nodiscard]] bool is_convex(const Quad& quad) const;
  [[nodiscard]] std::optional<TriangleId> way(VertexId from, Point to,
                                              std::vector<Edge>& crossed) const;

  void put(TriangleId id, Triangle triangle);
  void flip(const Quad& quad);
  VertexId split(TriangleId id, Point at);

  LinkedMesh mesh_;
  IdVector<VertexId, std::uint32_t> degrees_;  ///< The number of triangles at each vertex.
  std::vector<bool> has_changed_;
  std::unordered_set<std::uint64_t> fixed_;
  std::vector<Edge> unsettled_;
};

}  // namespace nearway
