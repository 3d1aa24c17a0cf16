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

/// An order scatters its items through memory, so fetch this one while working on that at `at`.
inline std::size_t soon_after(std::size_t at, std::span<const std::size_t> order) {
  return order[std::min(at + 8, order.size() - 1)];
}

}  // namespace nearway
