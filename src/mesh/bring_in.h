#pragma once

#include <algorithm>
#include <cmath>

#include "geometry/point.h"
#include "geometry/root.h"

namespace nearway {

/// A point on an edge may round to either side, so it is moved in, to the left, by about the least
/// that serves. Where the polygon is thinner than a rounding, it is moved along the edge too, as
/// far as an end.
template <class IsInside>
Point brought_in(Point on_edge, Point a, Point b, IsInside is_inside) {
  if (is_inside(on_edge)) return on_edge;
  const double length = std::hypot(b.x - a.x, b.y - a.y);
  const double rounding = resolution(a, b);
  const Point inward = (rounding / length) * Point{a.y - b.y, b.x - a.x};
  for (double along = 0; along < length; along = std::max({2 * along, rounding, 0x1p-1074})) {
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
