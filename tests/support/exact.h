// The reference's own predicates, so that a fault in the product's cannot hide. They are exact
// unless a product of coordinates overflows or underflows.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <span>

#include "nearway/geometry.h"

namespace nearway::testing {

/// Of the matrix with these rows.
int determinant_sign(const std::array<std::array<double, 3>, 3>& rows);

/// `turn` without the filter.
int exact_turn(Point a, Point b, Point c);

/// 1 if `c` lies left of the line from `a` to `b`, -1 if right, 0 if on it.
inline int turn(Point a, Point b, Point c) {
  const double left = (b.x - a.x) * (c.y - a.y);
  const double right = (b.y - a.y) * (c.x - a.x);
  if (std::abs(left - right) > 1e-15 * (std::abs(left) + std::abs(right))) {
    return left > right ? 1 : -1;
  }
  return (left == 0 && right == 0) || b == c ? 0 : exact_turn(a, b, c);
}

struct Bounds {
  Point low;
  Point high;

  static Bounds of(Point a, Point b) {
    return {{std::min(a.x, b.x), std::min(a.y, b.y)}, {std::max(a.x, b.x), std::max(a.y, b.y)}};
  }
  static Bounds of(std::span<const Point> points);

  [[nodiscard]] bool meets(const Bounds& other) const {
    return low.x <= other.high.x && other.low.x <= high.x && low.y <= other.high.y &&
           other.low.y <= high.y;
  }
};

/// Whether `point` lies on the segment from `a` to `b` and is neither end.
inline bool lies_between(Point point, Point a, Point b) {
  return Bounds::of(a, b).meets({point, point}) && point != a && point != b &&
         turn(a, b, point) == 0;
}

/// Whether the segments ab and cd cross at one point that is an end of neither.
inline bool segments_cross(Point a, Point b, Point c, Point d) {
  return turn(a, b, c) * turn(a, b, d) < 0 && turn(c, d, a) * turn(c, d, b) < 0;
}

/// Whether a ring neither crosses nor touches itself. O(m²).
bool is_simple(const Ring& ring);

}  // namespace nearway::testing
