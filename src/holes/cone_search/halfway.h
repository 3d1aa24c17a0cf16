// The middle of a straight path round half the Earth, whose ends alone do not say where it goes.
#pragma once

#include <optional>

#include "holes/cone_search/cone_search.h"
#include "holes/cone_search/places.h"

namespace nearway {

/// The places must see each other. Between antipodes, the path is that of the first cone to arrive.
template <class Metric>
Point halfway(const SearchSpace<Metric>& space, Place from, Place to) {
  struct FirstCone : OnePlace<Metric> {
    std::optional<Point> through = {};

    static bool turns_at(const Root& /*corner*/, Point /*before*/) { return false; }

    void visit(TriangleId triangle, const ConeView<Metric>& cone) {
      OnePlace<Metric>::visit(triangle, cone);
      if (through || !this->last()) return;
      const auto pole = [&](Point side) {
        return normalised(Metric::normal(cone.root.point, side));
      };
      through =
          Metric::point_of(cross(pole(cone.left) + pole(cone.right), Metric::ray(cone.root.point)));
    }
  };
  Point through = to.point;
  if (norm(Metric::normal(from.point, to.point)) == 0) {
    FirstCone goal{{space.mesh, to}};
    search_from(space, from, goal);
    through = goal.through.value();
  }
  const auto [x, y, z] =
      Metric::toward(from.point, through, Metric::distance(from.point, to.point) / 2);
  return Metric::point_of({x, y, z});
}

}  // namespace nearway
