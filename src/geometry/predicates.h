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

/// `in_circle` without the filter.
[[gnu::const]] int exact_in_circle(Point a, Point b, Point c, Point d);

/// 1 if `d` lies inside the circle that runs anticlockwise through `a`, `b` and `c`, -1 if outside,
/// 0 if on it.
[[gnu::always_inline]] inline int in_circle(Point a, Point b, Point c, Point d) {
  const Point u = a - d;
  const Point v = b - d;
  const Point w = c - d;
  const double uu = dot(u, u);
  const double vv = dot(v, v);
  const double ww = dot(w, w);
  const double value = uu * cross(v, w) + vv * cross(w, u) + ww * cross(u, v);
  // Shewchuk's bound is 11 × 2^-53 of the sum of the terms' sizes. The two terms of `cross(v, w)`
  // add up to at most (vv + ww) / 2, which gives a cheaper sum. The rest covers underflow.
  const double error = 0x1p-49 * (uu * vv + vv * ww + ww * uu) + 0x1p-1000 * (1 + uu + vv + ww);
  if (std::abs(value) > error) [[likely]] {
    return value > 0 ? 1 : -1;
  }
  return exact_in_circle(a, b, c, d);
}

/// Where the lines ab and cd cross, found exactly and then rounded. They must not be parallel.
Point exact_crossing(Point a, Point b, Point c, Point d);

}  // namespace nearway
