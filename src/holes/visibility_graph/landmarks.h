// Exact distances from a few far-apart vertices to all the vertices outside the pockets. By
// the triangle inequality they bound every other distance, and unlike a straight line they know of
// the coasts in the way. This is the ALT heuristic of Goldberg and Harrelson (2005).
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <span>
#include <vector>

#include "holes/visibility_graph/visibility_graph.h"

namespace nearway {

template <class Metric>
class Landmarks {
 public:
  static constexpr std::size_t kCount = 16;

  /// One point's distances from the landmarks, as shares of the longest that the core can have.
  /// A place deep in a pocket may be farther, but its rounding is then in proportion.
  struct alignas(64) Distances : std::array<float, kCount> {};

  /// What is known of a place's `Distances`.
  struct Bounds {
    Distances least{};
    Distances most{};

    Bounds() { most.fill(std::numeric_limits<float>::infinity()); }
  };

  /// Each landmark is the vertex that is farthest from the landmarks before it.
  Landmarks(const SearchSpace<Metric>& space, const VisibilityGraph<Metric>& graph)
      : rows_(space.mesh.vertices(), kNoRow) {
    NEARWAY_ASSERT(graph.size() > 0);
    const std::vector<VertexId> vertices = number_rows(space.mesh, graph);
    table_.resize(vertices.size());
    const std::vector<VertexId> choices = in_the_open(space);
    std::vector<double> nearest(choices.size(), kInfinity);
    const auto farthest = [&] {
      return choices[std::ranges::max_element(nearest) - nearest.begin()];
    };
    const auto state = space.states.borrow();
    const auto spread = [&](VertexId from, bool is_first) {
      CoreOnly<Metric> goal;
      search_from(space, space.mesh.place(from), goal, kNoLimit, state.get());
      for (std::size_t i = 0; i < nearest.size(); ++i)
        nearest[i] = std::min(state->distance(choices[i]), is_first ? kInfinity : nearest[i]);
    };
    spread(choices[0], true);
    for (const VertexId vertex : vertices) unit_ = std::max(unit_, 2 * state->distance(vertex));
    for (std::size_t i = 0; i < kCount; ++i) {
      landmarks_[i] = farthest();
      spread(landmarks_[i], i == 0);
      for (std::size_t row = 0; row < vertices.size(); ++row)
        table_[row][i] = static_cast<float>(state->distance(vertices[row]) / unit_);
    }
    if (space.policy.checks_invariants()) check(space.mesh);
  }

  /// A place's exact bounds, from its access edges and the state of the search that found those.
  [[nodiscard]] Bounds bounds(std::span<const AccessEdge> edges,
                              const SearchState<Metric>& state) const {
    Bounds place;
    for (std::size_t i = 0; i < kCount; ++i)
      place.most[i] = static_cast<float>(state.distance(landmarks_[i]) / unit_);
    for (const AccessEdge& edge : edges) {
      const auto length = static_cast<float>(edge.length / unit_);
      for (std::size_t i = 0; i < kCount; ++i)
        place.most[i] = std::min(place.most[i], table_[raw(edge.head)][i] + length);
    }
    place.least = place.most;
    return place;
  }

  /// Narrows a place's bounds, given a path of that length to a vertex outside the pockets.
  void narrow(Bounds& place, VertexId vertex, double length) const {
    NEARWAY_ASSERT(rows_[vertex] != kNoRow);
    const Distances& known = table_[rows_[vertex]];
    const auto slack = static_cast<float>(length / unit_ * (1 + kRounding) + kRounding);
    for (std::size_t i = 0; i < kCount; ++i) {
      place.least[i] = std::max(place.least[i], known[i] - slack);
      place.most[i] = std::min(place.most[i], known[i] + slack);
    }
  }

  /// These two give a lower bound on the distance between a vertex and a place.
  [[nodiscard]] double least(CoreId id, const Bounds& place) const {
    const Distances& known = table_[raw(id)];
    Distances gaps;
    for (std::size_t i = 0; i < kCount; ++i)
      gaps[i] = std::max(place.least[i] - known[i], known[i] - place.most[i]);
    std::array<float, 4> lanes{};  // These become one vector register.
    for (std::size_t i = 0; i < kCount; i += 4) {
      for (std::size_t lane = 0; lane < 4; ++lane)
        lanes[lane] = std::max(lanes[lane], gaps[i + lane]);
    }
    const float most = std::max(std::max(lanes[0], lanes[1]), std::max(lanes[2], lanes[3]));
    return (most * (1 - kRounding) - kRounding) * unit_;
  }
  [[nodiscard]] double least(VertexId vertex, const Bounds& place) const {
    return rows_[vertex] == kNoRow ? 0 : std::max(0.0, least(CoreId{rows_[vertex]}, place));
  }

 private:
  static constexpr double kRounding = rounding::kLandmark;
  static constexpr std::uint32_t kNoRow = ~std::uint32_t{0};

  /// The vertices that may be landmarks: those of the triangles in no pocket and under no cover,
  /// since the search for a place's access edges passes over the others.
  static std::vector<VertexId> in_the_open(const SearchSpace<Metric>& space) {
    std::vector<VertexId> vertices;
    std::vector<bool> is_listed(space.mesh.vertices());
    for (TriangleId id{0}; raw(id) < space.mesh.triangles(); id = TriangleId{raw(id) + 1}) {
      if (!space.mesh.pocket(id).is_no_pocket() || space.covers.over(id) != kNo<CoverId>) continue;
      for (const VertexId vertex : space.mesh.vertices_of(id)) {
        if (!is_listed[raw(vertex)]) vertices.push_back(vertex);
        is_listed[raw(vertex)] = true;
      }
    }
    NEARWAY_CHECK(!vertices.empty());
    return vertices;
  }

  /// Gives a row of the table to each vertex outside the pockets. A core vertex's row is its id.
  std::vector<VertexId> number_rows(const HalfEdges& mesh, const VisibilityGraph<Metric>& graph) {
    std::vector<VertexId> vertices;
    const auto add = [&](VertexId vertex) {
      if (rows_[vertex] != kNoRow) return;
      rows_[vertex] = vertices.size();
      vertices.push_back(vertex);
    };
    for (std::uint32_t id = 0; id < graph.size(); ++id) add(graph.vertex(CoreId{id}));
    for (TriangleId id{0}; raw(id) < mesh.triangles(); id = TriangleId{raw(id) + 1}) {
      if (mesh.pocket(id).is_no_pocket()) std::ranges::for_each(mesh.vertices_of(id), add);
    }
    return vertices;
  }

  void check(const MeasuredMesh<Metric>& mesh) const {
    for (EdgeId id{0}; raw(id) < mesh.edges(); id = EdgeId{raw(id) + 1}) {
      const HalfEdge& edge = mesh[forward(id)];
      if (!mesh.pocket(edge.triangle).is_no_pocket()) continue;
      Bounds end;
      narrow(end, edge.left, 0);
      NEARWAY_CHECK(least(edge.right, end) <= mesh.length(id) + mesh.margin(mesh.length(id)));
    }
  }

  double unit_ = 0;
  std::array<VertexId, kCount> landmarks_{};
  IdVector<VertexId, std::uint32_t> rows_;
  std::vector<Distances> table_;
};

}  // namespace nearway
