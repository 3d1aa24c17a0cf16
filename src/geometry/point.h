// Arithmetic on points. It rounds: decide topology with predicates.h instead.
#pragma once

#include <cmath>

#include "nearway/geometry.h"

namespace nearway {

inline Point operator+(Point a, Point b) { return {a.x + b.x, a.y + b.y}; }
inline Point operator-(Point a, Point b) { return {a.x - b.x, a.y - b.y}; }
inline Point operator*(double factor, Point a) { return {factor * a.x, factor * a.y}; }

inline double dot(Point a, Point b) { return a.x * b.x + a.y * b.y; }
inline double cross(Point a, Point b) { return a.x * b.y - a.y * b.x; }

inline bool is_finite(Point a) { return std::isfinite(a.x) && std::isfinite(a.y); }

/// The point at fraction `t` of the way from `a` to `b`: exactly `a` at 0 and exactly `b` at 1.
inline Point between(Point a, Point b, double t) {
  return t <= 0.5 ? a + t * (b - a) : b + (1 - t) * (a - b);
}

}  // namespace nearway
