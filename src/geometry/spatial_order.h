// An order of points that keeps the caches warm: along the Z-order curve (Morton 1966), by a radix
// sort.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <span>
#include <vector>

#include "nearway/geometry.h"

namespace nearway {

/// The positions in `points`, in the order of the curve. The open `Threads` share the work.
std::vector<std::size_t> spatial_order(std::span<const Point> points);

/// The same order, for points that `point(i)` computes.
std::vector<std::size_t> spatial_order(std::size_t size,
                                       const std::function<Point(std::size_t)>& point);

/// The points at some positions. An order scatters those through memory, and a loop that does
/// nothing else fetches many at once.
inline std::vector<Point> gathered(std::span<const Point> points,
                                   std::span<const std::size_t> positions) {
  std::vector<Point> some(positions.size());
  std::ranges::transform(positions, some.begin(), [&](std::size_t i) { return points[i]; });
  return some;
}

}  // namespace nearway
