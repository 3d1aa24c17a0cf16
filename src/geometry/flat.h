// Coordinates in which straight lines are straight: the plane's own, or a gnomonic chart's.
#pragma once

#include <cmath>

#include "geometry/predicates.h"

namespace nearway {

/// The half of a metric that says which way things turn. `Plane` and `OnSphere` add the lengths.
struct Flat {
  /// Whether the rays from a point meet again.
  static constexpr bool kHasAntipodes = false;

  [[gnu::always_inline]] static int orientation(Point a, Point b, Point c) {
    return nearway::orientation(a, b, c);
  }

  static Point between(Point a, Point b, double fraction) {
    return nearway::between(a, b, fraction);
  }

  /// A bound on a segment's length that also holds for its parts: the part between fractions s and
  /// t is at most t - s times as long as this.
  static double drawn_length(Point a, Point b) { return std::sqrt(dot(a - b, a - b)); }

  /// Directions from one point, as plain vectors. They keep turns, and fractions of a segment, but
  /// not angles.
  class View {
   public:
    /// Bounds the error of the cross product of two directions, relative to the product of their
    /// taxicab lengths.
    static constexpr double kRounding = 0x1p-50;

    explicit View(Point eye = {}) : eye_(eye) {}

    [[nodiscard]] Point to(Point point) const { return point - eye_; }
    /// `to(b) - to(a)`, without the cancellation.
    [[nodiscard]] static Point across(Point a, Point b) { return b - a; }

    /// A point in a direction from the eye, so far off that rounding it hardly changes the
    /// direction.
    [[nodiscard]] Point far_along(Point direction, double largest_coordinate) const {
      return eye_ + (largest_coordinate / std::sqrt(dot(direction, direction))) * direction;
    }

   private:
    Point eye_;
  };
};

}  // namespace nearway
