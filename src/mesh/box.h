// The smallest upright rectangle around some points.
#pragma once

#include <algorithm>
#include <limits>

#include "nearway/geometry.h"

namespace nearway {

struct Box {
  static constexpr double kInfinity = std::numeric_limits<double>::infinity();

  Point low{kInfinity, kInfinity};
  Point high{-kInfinity, -kInfinity};

  void add(Point p) {
    low = {std::min(low.x, p.x), std::min(low.y, p.y)};
    high = {std::max(high.x, p.x), std::max(high.y, p.y)};
  }

  /// Edges included. False for NaN.
  [[nodiscard]] bool contains(Point p) const {
    return low.x <= p.x && p.x <= high.x && low.y <= p.y && p.y <= high.y;
  }

  [[nodiscard]] bool has_area() const { return low.x < high.x && low.y < high.y; }
};

}  // namespace nearway
