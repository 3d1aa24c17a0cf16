// Moving a point that was constructed on the boundary to where it is exactly inside.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

#include "geometry/point.h"
#include "geometry/root.h"

namespace nearway {

/// A point on the edge from `a` to `b` may round to either side. This moves the point to the left,
/// which is inward, by about the least that satisfies `is_inside`. Where the polygon is thinner
/// than a rounding, the point also moves along the edge, at most as far as an end.
template <class IsInside>
Point brought_in(Point on_edge, Point a, Point b, IsInside is_inside) {
  // Keeps the steps growing where `resolution` underflows to 0.
  constexpr double kLeastStep = std::numeric_limits<double>::denorm_min();
  if (is_inside(on_edge)) return on_edge;
  const double length = std::hypot(b.x - a.x, b.y - a.y);
  const double rounding = resolution(a, b);
  const Point inward = (rounding / length) * Point{a.y - b.y, b.x - a.x};
  for (double along = 0; along < length; along = std::max({2 * along, rounding, kLeastStep})) {
    for (const Point end : {a, b}) {
      const double left = std::hypot(end.x - on_edge.x, end.y - on_edge.y);
      if (left <= along) return end;
      for (const double roundings : {0.25, 0.5, 1.0, 2.0}) {
        const Point moved = between(on_edge, end, along / left) + roundings * inward;
        if (is_inside(moved)) return moved;
      }
    }
  }
  return a;
}

}  // namespace nearway
