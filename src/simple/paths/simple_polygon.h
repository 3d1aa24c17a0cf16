// A simple polygon, prepared for distances and paths between any two of its points.
#pragma once

#include "base/work.h"
#include "geometry/place.h"
#include "search/switches.h"
#include "simple/paths/decomposition.h"
#include "simple/paths/portal_paths.h"

namespace nearway {

template <class Metric>
class SimplePolygon {
 public:
  /// The component must be simple, and must outlive the polygon.
  explicit SimplePolygon(const Component& component, const Switches& switches = {})
      : component_(component),
        switches_(switches),
        decomposition_(component),
        portal_paths_(component, decomposition_, switches) {
    if (switches.checks_invariants) check();
  }

  [[nodiscard]] const Component& component() const { return component_; }
  [[nodiscard]] const Switches& switches() const { return switches_; }
  [[nodiscard]] const Decomposition& decomposition() const { return decomposition_; }

  /// The funnel to the portal of the subpolygon, at that level, that holds the place. O(log² m).
  [[nodiscard]] Funnel funnel(int level, Place from) const {
    return portal_paths_.funnel(level, from);
  }

  /// The distance between the sources of two funnels that face each other. O(log² m).
  [[nodiscard]] double distance(const Funnel& from, const Funnel& to) const {
    ++work_done.distances;
    return length<Metric>(bridge(from, to));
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
    if (from.triangle == to.triangle) return {from.point, to.point, {}, {}};
    const int level = decomposition_.parting_level(from.triangle, to.triangle);
    const Funnel near = funnel(level, from);
    const Funnel far = funnel(level, to);
    const Bridge edge = bridge(near, far);
    const auto leg = [&](Place end, const Funnel& its_funnel, const Piece& exit) {
      const Way way = portal_paths_.way(level, end, exit.hand);
      const int unused =
          its_funnel.chains[exit.hand].size() - std::abs(piece_number(its_funnel, exit));
      return Path::Leg{way, 0, way.size() - unused};
    };
    return {from.point, to.point, leg(from, near, edge.from), leg(to, far, edge.to)};
  }

  void check() const {
    decomposition_.check(component_);
    portal_paths_.check();
  }

 private:
  const Component& component_;
  Switches switches_;
  Decomposition decomposition_;
  PortalPaths<Metric> portal_paths_;
};

}  // namespace nearway
