// The metric of projected data. A metric says how long things are; which way they turn is always
// decided in the plane, by predicates.h.
#pragma once

#include <array>
#include <cmath>

#include "geometry/point.h"

namespace nearway {

/// The difference and the sum of a point's distances from two others.
struct DistancePair {
  double difference;
  double sum;
};

struct Plane {
  /// Coordinates in which straight-line searches work.
  using Vector = std::array<double, 2>;
  static Vector embed(Point point) { return {point.x, point.y}; }

  /// Converts between distances and the lengths of chords between embedded points.
  static double chord_of(double distance) { return distance; }
  static double distance_of(double chord) { return chord; }

  static double distance(Point a, Point b) { return std::sqrt(dot(a - b, a - b)); }

  /// The distances from `a` and from `b` to `x`. The error of their difference is relative to the
  /// distance from `a` to `b`, however far away `x` is.
  static DistancePair distances(Point a, Point b, Point x) {
    const double sum = distance(a, x) + distance(b, x);
    return {sum > 0 ? dot(b - a, (x - a) + (x - b)) / sum : 0, sum};
  }
};

}  // namespace nearway
