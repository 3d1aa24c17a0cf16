// A component as cones cross it: from triangle to triangle, through their shared edges. Walls have
// no half-edges.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "base/check.h"
#include "geometry/place.h"
#include "holes/core/pockets.h"

namespace nearway {

/// An edge between two triangles.
enum class EdgeId : std::uint32_t {};
/// An edge, as it is crossed one way. To one who crosses it forward, the edge starts on the left.
enum class HalfEdgeId : std::uint32_t {};

constexpr EdgeId edge_of(HalfEdgeId half_edge) { return EdgeId{raw(half_edge) / 2}; }
constexpr HalfEdgeId forward(EdgeId edge) { return HalfEdgeId{2 * raw(edge)}; }
constexpr HalfEdgeId reverse(HalfEdgeId half_edge) { return HalfEdgeId{raw(half_edge) ^ 1U}; }
constexpr bool is_forward(HalfEdgeId half_edge) { return raw(half_edge) % 2 == 0; }

/// The triangle that a half-edge leads into, as seen on the way in.
struct HalfEdge {
  TriangleId triangle;
  VertexId left;
  VertexId right;
  VertexId ahead;
  /// The ways on, either side of `ahead`, or `kNo<HalfEdgeId>` for a wall.
  HalfEdgeId left_exit;
  HalfEdgeId right_exit;
  /// Whether the half-edge leads deeper into a pocket.
  bool is_inward;
};

class HalfEdges {
 public:
  /// The component must outlive this.
  explicit HalfEdges(const Component& component, bool finds_pockets = true);

  [[nodiscard]] const Component& component() const { return component_; }
  [[nodiscard]] Point point(VertexId vertex) const { return component_.points[vertex]; }
  [[nodiscard]] std::size_t vertices() const { return component_.points.size(); }
  [[nodiscard]] std::size_t offshore_vertices() const {
    return vertices() - (component_.ring_ends.empty() ? 0 : component_.ring_ends.back());
  }
  [[nodiscard]] std::size_t triangles() const { return component_.triangles.size(); }
  [[nodiscard]] std::size_t edges() const { return half_edges_.size() / 2; }
  const HalfEdge& operator[](HalfEdgeId half_edge) const { return half_edges_[half_edge]; }

  [[nodiscard]] const std::array<VertexId, 3>& vertices_of(TriangleId triangle) const {
    return component_.triangles[triangle].vertices;
  }

  /// The ways out of a triangle, side by side, with `kNo<HalfEdgeId>` for walls.
  [[nodiscard]] const std::array<HalfEdgeId, 3>& exits(TriangleId triangle) const {
    return exits_[triangle];
  }

  [[nodiscard]] const Pocket& pocket(TriangleId triangle) const { return pockets_[triangle]; }

  /// The triangle that leads to `inner`, or none if `inner` is in no pocket.
  [[nodiscard]] TriangleId outer(TriangleId inner) const {
    for (const HalfEdgeId exit : exits_[inner]) {
      if (exit != kNo<HalfEdgeId> && half_edges_[reverse(exit)].is_inward)
        return half_edges_[exit].triangle;
    }
    return kNo<TriangleId>;
  }

  [[nodiscard]] Place place(VertexId vertex) const { return {point(vertex), first_at_[vertex]}; }

  /// The vertices before and after one, along its ring.
  [[nodiscard]] const std::array<VertexId, 2>& beside(VertexId vertex) const {
    NEARWAY_ASSERT(beside_[vertex][0] != kNo<VertexId>);
    return beside_[vertex];
  }

  /// Whether the vertex is a *corner*, which a shortest path can turn at.
  [[nodiscard]] bool is_reflex(VertexId vertex) const { return is_reflex_[raw(vertex)]; }

  [[nodiscard]] double largest_coordinate() const { return largest_coordinate_; }

  /// Calls `visit(triangle)` for each triangle at a vertex.
  void for_each_at(VertexId vertex, auto visit) const {
    TriangleId id = first_at_[vertex];
    do {
      visit(id);
      const auto& [vertices, neighbors] = component_.triangles[id];
      id = neighbors[vertices[0] == vertex ? 2 : vertices[1] == vertex ? 0 : 1];
    } while (id != kNo<TriangleId> && id != first_at_[vertex]);
  }

  /// Calls `visit(triangle)` for each *home* of a place: each triangle that holds it.
  void for_each_home(Place place, auto visit) const {
    const auto& [vertices, neighbors] = component_.triangles[place.triangle];
    for (const VertexId vertex : vertices) {
      if (point(vertex) == place.point) return for_each_at(vertex, visit);
    }
    visit(place.triangle);
    for (std::size_t side = 0; side < 3; ++side) {
      if (neighbors[side] != kNo<TriangleId> &&
          component_.turn(point(vertices[side]), point(vertices[(side + 1) % 3]), place.point) ==
              0) {
        visit(neighbors[side]);
      }
    }
  }

  void check() const;

 private:
  const Component& component_;
  IdVector<TriangleId, Pocket> pockets_;
  IdVector<HalfEdgeId, HalfEdge> half_edges_;
  IdVector<TriangleId, std::array<HalfEdgeId, 3>> exits_;
  /// The triangle on the wall that starts at each vertex, or else any triangle at the vertex.
  IdVector<VertexId, TriangleId> first_at_;
  IdVector<VertexId, std::array<VertexId, 2>> beside_;
  std::vector<bool> is_reflex_;
  double largest_coordinate_ = 0;
};

}  // namespace nearway
