// An order of points that keeps the caches warm.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <span>
#include <vector>

#include "nearway/geometry.h"

namespace nearway {

/// Positions in `points`, along a space-filling curve. The work is shared.
std::vector<std::size_t> spatial_order(std::span<const Point> points);

/// The same for points that are not stored. `pulse()` is called often, and may throw to stop it.
std::vector<std::size_t> spatial_order(std::size_t size,
                                       const std::function<Point(std::size_t)>& point,
                                       const std::function<void()>& pulse);

/// An order scatters its items through memory. A loop that does nothing else fetches many at once.
inline std::vector<Point> gathered(std::span<const Point> points,
                                   std::span<const std::size_t> positions) {
  std::vector<Point> some(positions.size());
  std::ranges::transform(positions, some.begin(), [&](std::size_t i) { return points[i]; });
  return some;
}

}  // namespace nearway
