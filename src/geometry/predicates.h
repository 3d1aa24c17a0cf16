// Exact signs, by a floating-point filter (Fortune and Van Wyk 1993; Shewchuk 1997): doubles decide
// where their error bound allows, and exact arithmetic otherwise.
#pragma once

#include <cmath>

#include "geometry/point.h"

namespace nearway {

/// `cross_sign` without the filter.
[[gnu::const]] int exact_cross_sign(Point a, Point b, Point c, Point d);

/// A rounded value, whose sign is certain if its size exceeds `error`.
struct Estimate {
  double value;
  double error;
};

/// The value of (b - a) × (d - c), with a bound on its rounding.
[[gnu::always_inline]] inline Estimate estimate_cross(Point a, Point b, Point c, Point d) {
  // Each product carries three roundings and their difference a fourth, each at most 2^-53.
  // The constant term covers products that underflow.
  const double first = (b.x - a.x) * (d.y - c.y);
  const double second = (b.y - a.y) * (d.x - c.x);
  return {first - second, 0x1p-51 * (std::abs(first) + std::abs(second)) + 0x1p-1000};
}

/// The sign of (b - a) × (d - c): 1 if the second direction points left of the first, -1 if
/// right, 0 if they are parallel.
[[gnu::always_inline]] inline int cross_sign(Point a, Point b, Point c, Point d) {
  const auto [value, error] = estimate_cross(a, b, c, d);
  if (std::abs(value) > error) [[likely]] {
    return value > 0 ? 1 : -1;
  }
  return exact_cross_sign(a, b, c, d);
}

/// 1 if `c` lies left of the line from `a` to `b`, -1 if right, 0 if on it.
[[gnu::always_inline]] inline int orientation(Point a, Point b, Point c) {
  return cross_sign(a, b, a, c);
}

}  // namespace nearway
