#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "nearway/geometry.h"

namespace nearway {

/// Finite points, which are compared exactly.
class PointSet {
 public:
  explicit PointSet(std::vector<Point> points) : sorted_(std::move(points)) {
    std::ranges::sort(sorted_, {}, key);
  }

  [[nodiscard]] bool contains(Point point) const {
    return std::ranges::binary_search(sorted_, key(point), {}, key);
  }

 private:
  static std::pair<double, double> key(Point point) { return {point.x, point.y}; }

  std::vector<Point> sorted_;
};

}  // namespace nearway
