#pragma once

#include <algorithm>
#include <utility>

#include "geometry/predicates.h"

namespace nearway {

/// The convex hull by Andrew's monotone chain (1979): anticlockwise, with no vertex in line with
/// its neighbours.
inline Ring convex_hull(std::vector<Point> points) {
  std::ranges::sort(points, {}, [](Point p) { return std::pair(p.x, p.y); });
  Ring hull;
  for (int half = 0; half < 2 && !points.empty(); ++half) {
    const std::size_t first = hull.size();
    for (const Point point : points) {
      while (hull.size() > first + 1 && orientation(hull.end()[-2], hull.back(), point) <= 0)
        hull.pop_back();
      hull.push_back(point);
    }
    hull.pop_back();
    std::ranges::reverse(points);
  }
  return hull;
}

}  // namespace nearway
