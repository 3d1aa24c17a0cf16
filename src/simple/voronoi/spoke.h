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
  /// Its last bend in the near subpolygon.
  Point entry;
  /// Its bends in the far subpolygon, if any: a corner and its ancestors up to `first`.
  CornerId last = kNo<CornerId>;
  CornerId first = kNo<CornerId>;

  [[nodiscard]] bool is_straight() const { return last == kNo<CornerId>; }

  /// The bend before one of its corners.
  [[nodiscard]] Point before(const PathTrees& trees, CornerId corner) const {
    return corner == first ? entry : trees.point(trees[corner].parent);
  }

  [[nodiscard]] Point last_bend(const PathTrees& trees) const {
    return is_straight() ? entry : trees.point(last);
  }

  /// The edge, on the way to `tip`, that leads to the first vertex of which `is_above` holds.
  /// O(log m).
  template <class Predicate>
  std::pair<Point, Point> edge_below(const PathTrees& trees, Point tip, Predicate is_above) const {
    if (is_straight() || !is_above(trees.point(last))) return {last_bend(trees), tip};
    const CornerId above = trees.climb(
        last, trees[first].depth, [&](CornerId corner) { return is_above(trees.point(corner)); });
    return {before(trees, above), trees.point(above)};
  }
};

}  // namespace nearway
