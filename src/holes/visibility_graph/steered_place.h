// The goal of a pair: its far end, with what the landmarks know of that.
#pragma once

#include <algorithm>

#include "holes/cone_search/cone_search.h"
#include "holes/cone_search/places.h"
#include "holes/visibility_graph/landmarks.h"
#include "holes/visibility_graph/look_round.h"

namespace nearway {

template <class Metric>
struct SteeredPlace : OnlyOnePlace<Metric> {
  const Landmarks<Metric>* landmarks;  ///< Null if there are none yet.
  typename Landmarks<Metric>::Bounds bounds = {};

  /// A lower bound on the way here from a `VertexId` or a `CoreId`.
  [[nodiscard]] double remaining(auto id) const {
    return landmarks == nullptr ? 0 : landmarks->least(id, bounds);
  }

  /// The landmarks know of a place by the vertices of the nearest triangle outside the pockets.
  static SteeredPlace by_neighbours(const SearchSpace<Metric>& space, Place to,
                                    const Landmarks<Metric>& landmarks) {
    const MeasuredMesh<Metric>& mesh = space.mesh;
    SteeredPlace goal{{space, to}, &landmarks};
    const auto see = [&](VertexId vertex) {
      landmarks.narrow(goal.bounds, vertex, Metric::distance(to.point, mesh.point(vertex)));
    };
    TriangleId home = to.triangle;
    while (!mesh.pocket(home).is_no_pocket()) home = mesh.outer(home);
    if (home == to.triangle) {
      std::ranges::for_each(mesh.vertices_of(home), see);
      // In open water that triangle is huge, and a vertex in line with a landmark says more.
      if (space.policy.uses(SpeedUp::kLookRound)) look_round<Metric>(mesh, to, see);
      return goal;
    }
    for (const VertexId vertex : mesh.vertices_of(home)) {
      OnlyOnePlace<Metric> corner(space, {mesh.point(vertex), home});
      search_from(space, to, corner);
      landmarks.narrow(goal.bounds, vertex, corner.limit());
    }
    return goal;
  }
};

}  // namespace nearway
