// The middle of a straight path round half the Earth, whose ends alone do not say where it goes.
#pragma once

#include <optional>

#include "holes/outward/one_place.h"

namespace nearway {

/// For places that see each other. Between opposite ones, it takes the first beam that arrives.
template <class Metric>
Point halfway(const Terrain<Metric>& terrain, Place from, Place to) {
  struct FirstBeam : OnePlace<Metric> {
    std::optional<Point> through = {};

    static bool turns_at(const Lamp<Metric>& /*corner*/, Point /*before*/) { return false; }

    void visit(TriangleId triangle, const Beam<Metric>& beam) {
      OnePlace<Metric>::visit(triangle, beam);
      if (through || !this->last()) return;
      const auto pole = [&](Point side) {
        return normalised(Metric::normal(beam.from.point, side));
      };
      through =
          Metric::point_of(cross(pole(beam.left) + pole(beam.right), Metric::ray(beam.from.point)));
    }
  };
  Point through = to.point;
  if (norm(Metric::normal(from.point, to.point)) == 0) {
    FirstBeam goal{{terrain.mesh(), to}};
    search_outward(terrain, from, goal);
    through = goal.through.value();
  }
  const auto [x, y, z] =
      Metric::toward(from.point, through, Metric::distance(from.point, to.point) / 2);
  return Metric::point_of({x, y, z});
}

}  // namespace nearway
