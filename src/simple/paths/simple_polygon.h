// A simple polygon, prepared for distances and paths between any two of its points.
#pragma once

#include "base/work.h"
#include "geometry/place.h"
#include "simple/paths/decomposition.h"
#include "simple/paths/funnel.h"
#include "simple/paths/path.h"
#include "simple/paths/path_trees.h"

namespace nearway {

template <class Metric>
class SimplePolygon {
 public:
  /// The component must be simple, and must outlive this.
  explicit SimplePolygon(const Component& component)
      : component_(component),
        decomposition_(component),
        trees_(component, decomposition_, &Metric::distance) {}

  [[nodiscard]] const Component& component() const { return component_; }
  [[nodiscard]] const Decomposition& decomposition() const { return decomposition_; }
  [[nodiscard]] const PathTrees& trees() const { return trees_; }

  /// The funnel to the gate of the subpolygon, at that level, that holds the place. O(log m).
  [[nodiscard]] Funnel funnel(int level, Place from) const {
    return make_funnel<Metric>(trees_, from.point,
                               trees_.first_corners(level, from.triangle, from.point));
  }

  /// The distance between the sources of two funnels that face each other. O(log² m).
  [[nodiscard]] double distance(const Funnel& from, const Funnel& to) const {
    ++work_done.distances;
    return length<Metric>(bridge(trees_, from, to));
  }

  [[nodiscard]] double distance(Place from, Place to) const {
    if (from.triangle == to.triangle) {
      ++work_done.distances;
      return Metric::distance(from.point, to.point);
    }
    const int level = decomposition_.parting_level(from.triangle, to.triangle);
    return distance(funnel(level, from), funnel(level, to));
  }

  [[nodiscard]] Path path(Place from, Place to) const {
    if (from.triangle == to.triangle) return {trees_, from.point, to.point, {}, {}};
    const int level = decomposition_.parting_level(from.triangle, to.triangle);
    const Funnel near = funnel(level, from);
    const Funnel far = funnel(level, to);
    const Bridge crossing = bridge(trees_, near, far);
    const auto leg = [&](Place end, const Funnel& its_funnel, const Piece& exit) {
      return Path::Leg(trees_, trees_.first_corners(level, end.triangle, end.point), its_funnel,
                       exit);
    };
    return {trees_, from.point, to.point, leg(from, near, crossing.from),
            leg(to, far, crossing.to)};
  }

 private:
  const Component& component_;
  Decomposition decomposition_;
  PathTrees trees_;
};

}  // namespace nearway
