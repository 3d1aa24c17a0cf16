#pragma once

#include <algorithm>
#include <limits>
#include <span>

#include "nearway/geometry.h"

namespace nearway {

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

/// An upright rectangle, edges included. It is empty until a point is added.
struct Box {
  Point min{kInfinity, kInfinity};
  Point max{-kInfinity, -kInfinity};

  void add(Point p) {
    min = {std::min(min.x, p.x), std::min(min.y, p.y)};
    max = {std::max(max.x, p.x), std::max(max.y, p.y)};
  }
  [[nodiscard]] double width() const { return max.x - min.x; }
  [[nodiscard]] double height() const { return max.y - min.y; }
  [[nodiscard]] double longer_side() const { return std::max(width(), height()); }
  [[nodiscard]] Point centre() const { return {(min.x + max.x) / 2, (min.y + max.y) / 2}; }
  [[nodiscard]] bool has_area() const { return min.x < max.x && min.y < max.y; }
  [[nodiscard]] Ring ring() const { return {min, {max.x, min.y}, max, {min.x, max.y}}; }

  [[nodiscard]] Box grown(double by) const {
    return {{min.x - by, min.y - by}, {max.x + by, max.y + by}};
  }
  /// False for NaN.
  [[nodiscard]] bool contains(Point p) const {
    return min.x <= p.x && p.x <= max.x && min.y <= p.y && p.y <= max.y;
  }
  [[nodiscard]] bool meets(const Box& b) const {
    return min.x <= b.max.x && b.min.x <= max.x && min.y <= b.max.y && b.min.y <= max.y;
  }
};

inline Box bounds(std::span<const Point> points) {
  Box box;
  for (const Point point : points) box.add(point);
  return box;
}

inline Box bounds(std::span<const Polygon> polygons) {
  Box box;
  for (const Polygon& polygon : polygons) {
    for (const Point point : polygon.outer) box.add(point);
  }
  return box;
}

}  // namespace nearway
