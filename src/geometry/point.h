// Arithmetic on points. It rounds: decide topology with predicates.h instead.
#pragma once

#include <algorithm>
#include <cmath>
#include <span>

#include "nearway/geometry.h"

namespace nearway {

inline Point operator+(Point a, Point b) { return {a.x + b.x, a.y + b.y}; }
inline Point operator-(Point a, Point b) { return {a.x - b.x, a.y - b.y}; }
inline Point operator*(double factor, Point a) { return {factor * a.x, factor * a.y}; }

inline double dot(Point a, Point b) { return a.x * b.x + a.y * b.y; }
inline double cross(Point a, Point b) { return a.x * b.y - a.y * b.x; }
inline double taxicab(Point a) { return std::abs(a.x) + std::abs(a.y); }

/// Positive if the ring is anticlockwise.
inline double signed_area(std::span<const Point> ring) {
  double twice = 0;
  for (std::size_t i = 2; i < ring.size(); ++i)
    twice += cross(ring[i - 1] - ring[0], ring[i] - ring[0]);
  return twice / 2;
}

/// The fraction of the way from `a` to `b` at which the segment is nearest to `p`.
inline double nearest_fraction(Point p, Point a, Point b) {
  const double squared = dot(b - a, b - a);
  return squared > 0 ? std::clamp(dot(p - a, b - a) / squared, 0.0, 1.0) : 0;
}

inline bool is_finite(Point a) { return std::isfinite(a.x) && std::isfinite(a.y); }

/// Whether two points have the same distances. Those that are not finite are all outside.
inline bool same_place(Point a, Point b) { return a == b || (!is_finite(a) && !is_finite(b)); }

/// The point at fraction `t` of the way from `a` to `b`: exactly `a` at 0 and exactly `b` at 1.
inline Point between(Point a, Point b, double t) {
  return t <= 0.5 ? a + t * (b - a) : b + (1 - t) * (a - b);
}

}  // namespace nearway
