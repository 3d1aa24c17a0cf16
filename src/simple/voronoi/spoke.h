// The path from a site to a point of one of its bisectors, beyond the diagonal.
//
// The two spokes of such a point bound a funnel, the paper's F(z, s, t), which holds the bisector
// up to there (Lemma 4). Each spoke is convex and bends away from the other, so both only ever
// gain height above the diagonal. That makes the funnel a monotone polygon in the plane.
#pragma once

#include <utility>

#include "simple/voronoi/diagonal.h"

namespace nearway {

struct Spoke {
  /// The path's last bend in the near subpolygon.
  Point entry;
  /// The path's bends in the far subpolygon, if any, from the last back to the one at depth `top`.
  Chain bends = {};
  int top = 0;

  [[nodiscard]] bool is_straight() const { return bends.empty(); }
  [[nodiscard]] Point last_bend() const { return is_straight() ? entry : bends.first()->point; }

  /// The edge, on the way to `tip`, that leads to the first vertex of which `is_above` holds.
  /// O(log m).
  template <class Predicate>
  std::pair<Point, Point> edge_below(Point tip, Predicate is_above) const {
    if (is_straight() || !is_above(last_bend())) return {last_bend(), tip};
    const Bend above = bends.advance(top, [&](Point, Point before) { return is_above(before); });
    return {bends.depth(above) == top ? entry : bends.after(above)->point, above->point};
  }
};

}  // namespace nearway
