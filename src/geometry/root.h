// Where a continuous function changes sign. Every constructed point is found this
// way, inside a bracket, so it is always found, and the metric needs to supply only distances.
#pragma once

#include <algorithm>
#include <cmath>

#include "geometry/point.h"

namespace nearway {

/// The rounding of coordinates as large as these points'.
inline double resolution(Point a, Point b) {
  return 0x1p-52 * std::max({std::abs(a.x), std::abs(a.y), std::abs(b.x), std::abs(b.y)});
}

struct Sample {
  double x;
  double y;
};

/// Where `f` rises through 0 between two of its samples, to within `step`. If it does not start
/// below 0 that is `low`, and if it does not end above 0 it is `high`.
///
/// A secant step, then Chandrupatla's method (1997): inverse quadratic interpolation wherever that
/// is safe, and bisection elsewhere.
template <class Function>
double find_root(Function f, Sample low, Sample high, double step) {
  if (low.y >= 0) return low.x;
  if (high.y <= 0) return high.x;
  Sample newest = low;
  Sample opposite = high;
  step = std::max(step, 0x1p-52 * std::max(std::abs(low.x), std::abs(high.x)));
  double fraction = newest.y / (newest.y - opposite.y);
  while (newest.y != 0 && std::abs(opposite.x - newest.x) > 2 * step) {
    const double margin = step / std::abs(opposite.x - newest.x);
    const double x = newest.x + std::clamp(fraction, margin, 1 - margin) * (opposite.x - newest.x);
    Sample dropped = newest;
    newest = {x, f(x)};
    if ((newest.y < 0) != (dropped.y < 0)) std::swap(dropped, opposite);

    const auto [a, fa] = newest;
    const auto [b, fb] = opposite;
    const auto [c, fc] = dropped;
    const double xi = (a - b) / (c - b);
    const double phi = (fa - fb) / (fc - fb);
    fraction =
        phi * phi < xi && (1 - phi) * (1 - phi) < 1 - xi
            ? fa / (fb - fa) * fc / (fb - fc) + (c - a) / (b - a) * fa / (fc - fa) * fb / (fc - fb)
            : 0.5;
  }
  return std::abs(newest.y) <= std::abs(opposite.y) ? newest.x : opposite.x;
}

template <class Function>
double find_root(Function f, double low, double high, double step) {
  const double start = f(low);
  return start >= 0 ? low : find_root(f, Sample{low, start}, Sample{high, f(high)}, step);
}

/// The fraction of the way from `from` to `to` at which `f` of the point rises through 0.
template <class Function>
double find_root_on_segment(Function f, Point from, Point to) {
  const double extent = std::max(std::abs(to.x - from.x), std::abs(to.y - from.y));
  if (extent == 0) return 0;
  return find_root([&](double t) { return f(between(from, to, t)); }, 0, 1,
                   resolution(from, to) / extent);
}

/// The point between `from` and `to` at which `f` rises through 0.
template <class Function>
Point find_point(Function f, Point from, Point to) {
  return between(from, to, find_root_on_segment(f, from, to));
}

}  // namespace nearway
