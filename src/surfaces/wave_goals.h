// What the cone search of a wave looks for, and where it stops.
#pragma once

#include <algorithm>
#include <utility>
#include <variant>
#include <vector>

#include "holes/cone_search/columns.h"
#include "surfaces/hits.h"
#include "surfaces/target_trees.h"

namespace nearway::surfaces {

/// The longest path that is wanted at each vertex. At any other point of a triangle, it is at most
/// a vertex's ceiling and the way from there.
struct Ceilings {
  double highest;
  IdVector<VertexId, double> heights = {};  ///< Empty if all are `highest`.

  /// With this as its heuristic, and `highest` as its limit, a search keeps under the ceilings.
  [[nodiscard]] double remaining(VertexId vertex) const {
    return heights.empty() ? 0 : highest - heights[vertex];
  }
};

template <class Metric>
struct ToTargets : EveryPlace<Metric> {
  static constexpr Pacing kPacing = Pacing::kExhaustive;

  const Ceilings& ceilings;
  const TargetTrees<Metric>& trees;
  const CoverSet& covers;
  Row& row;

  [[nodiscard]] double limit() const {
    if (!ceilings.heights.empty()) return ceilings.highest;
    return std::min(ceilings.highest, EveryPlace<Metric>::limit());
  }
  [[nodiscard]] double remaining(VertexId vertex) const { return ceilings.remaining(vertex); }
  [[nodiscard]] bool may_lie_in(TriangleId mouth) const { return trees.may_lie_in(mouth); }
  [[nodiscard]] bool may_lie_under(CoverId cover) const { return covers.has(cover); }

  void visit(TriangleId triangle, const ConeView<Metric>& cone) {
    trees.for_each(triangle, cone, [&](std::uint32_t target, Point point) {
      if (this->offer(cone, point, row.distances[target])) row.reached.push_back(target);
    });
  }
};

/// Lists the vertices that the search meets, whose labels are then its result. It passes over the
/// dead ends that hold no site, since few waves get into those once the rest has its ceilings.
template <class Metric>
struct ToVertices : GoalDefaults<Metric> {
  static constexpr Pacing kPacing = Pacing::kExhaustive;

  const Ceilings& ceilings;
  const ByTriangle<std::monostate>& sites;
  const CoverSet& covers;
  const HalfEdges& mesh;
  Row& row;  ///< Has a column for each vertex. Those that are met get the distance 0.

  [[nodiscard]] double limit() const { return ceilings.highest; }
  [[nodiscard]] double remaining(VertexId vertex) const { return ceilings.remaining(vertex); }
  [[nodiscard]] bool may_lie_in(TriangleId mouth) const { return sites.may_lie_in(mouth); }
  [[nodiscard]] bool may_lie_under(CoverId cover) const { return covers.has(cover); }

  void visit(TriangleId triangle, const ConeView<Metric>& /*cone*/) {
    for (const VertexId vertex : mesh.vertices_of(triangle)) {
      if (std::exchange(row.distances[raw(vertex)], 0) > 0) row.reached.push_back(raw(vertex));
    }
  }
};

}  // namespace nearway::surfaces
