// The goal of a pair: its far end, with what the landmarks know of that.
#pragma once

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
  void meet_neighbours(const SearchSpace<Metric>& space, Place place) {
    const MeasuredMesh<Metric>& mesh = space.mesh;
    TriangleId home = place.triangle;
    while (!mesh.pocket(home).is_no_pocket()) home = mesh.outer(home);
    for (const VertexId vertex : mesh.vertices_of(home)) {
      if (home == place.triangle) {
        see(mesh, place, vertex);
        continue;
      }
      OnlyOnePlace<Metric> corner(space, {mesh.point(vertex), home});
      search_from(space, place, corner);
      landmarks->narrow(bounds, vertex, corner.limit());
    }
  }

  /// In open water that triangle is huge, and a vertex in line with a landmark says more.
  void look_round(const MeasuredMesh<Metric>& mesh, Place place) {
    nearway::look_round<Metric>(mesh, place, [&](VertexId vertex) { see(mesh, place, vertex); });
  }

  void see(const MeasuredMesh<Metric>& mesh, Place place, VertexId vertex) {
    landmarks->narrow(bounds, vertex, Metric::distance(place.point, mesh.point(vertex)));
  }
};

}  // namespace nearway
