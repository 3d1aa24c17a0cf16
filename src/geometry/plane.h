// The metric of projected data.
#pragma once

#include <array>
#include <cmath>
#include <limits>

#include "geometry/flat.h"
#include "geometry/metric.h"
#include "geometry/vector_box.h"

namespace nearway {

struct Plane : Flat {
  /// Coordinates in which straight-line searches work.
  using Vector = std::array<double, 2>;
  static Vector embed(Point point) { return {point.x, point.y}; }
  /// As `embed(between(a, b, fraction))`, but for rounding.
  static Vector embed_between(Point a, Point b, double fraction) {
    return embed(between(a, b, fraction));
  }

  /// Converts between distances and the lengths of chords between embedded points.
  static double chord_of(double distance) { return distance; }
  static double distance_of(double chord) { return chord; }
  /// As `distance_of`, but rounded up where that rounds down.
  static double radius_of(double chord) { return chord; }

  /// Beyond this distance, chords no longer tell near-equal distances apart.
  static constexpr double kLongestChord = std::numeric_limits<double>::infinity();
  /// A disc of up to this radius is convex.
  static constexpr double kWidestConvexDisc = std::numeric_limits<double>::infinity();

  /// A quick distance, for bounds. Its error is the rounding of the coordinates, however near the
  /// points are.
  [[gnu::always_inline]] static double rough_distance(const Vector& a, const Vector& b) {
    return std::sqrt(squared_chord(a, b));
  }

  /// The nearest vector that is an embedded point.
  static Vector on_surface(const Vector& vector) { return vector; }

  /// The half-space of the embedded points that are left of the line from `a` to `b`.
  static HalfSpace<Vector> left_of(Point a, Point b) { return {embed(a), {a.y - b.y, b.x - a.x}}; }

  /// The rounding of `distances`, relative to that of plain arithmetic.
  static constexpr double kRoughness = 1;
  /// The length whose rounding is that of points with coordinates up to `largest`.
  static double scale(double largest) { return largest; }

  static double distance(Point a, Point b) { return std::sqrt(dot(a - b, a - b)); }

  /// The distances from `a` and from `b` to `x`. The error of their difference is relative to the
  /// distance from `a` to `b`, however far away `x` is.
  static DistancePair distances(Point a, Point b, Point x) {
    const double sum = distance(a, x) + distance(b, x);
    return {sum > 0 ? dot(b - a, (x - a) + (x - b)) / sum : 0, sum};
  }

  /// The embedded point at that distance from `from`, straight on through another point.
  static Vector toward(Point from, Point through, double length) {
    return embed(from + (length / distance(from, through)) * (through - from));
  }

  /// Measures along the line from one point to another. A position is a length from the first.
  class Ruler {
   public:
    Ruler(Point from, Point to)
        : from_(from), length_(Plane::distance(from, to)), unit_((1 / length_) * (to - from)) {}

    [[nodiscard]] double length() const { return length_; }
    [[nodiscard]] Point at(double position) const { return from_ + position * unit_; }

    /// The two points at that distance from the line, on either side of a position.
    [[nodiscard]] std::array<Point, 2> astride(double position, double gap) const {
      const Point aside = gap * Point{-unit_.y, unit_.x};
      return {at(position) + aside, at(position) - aside};
    }

    /// The position of the point that is a fraction of the way along, in coordinates.
    [[nodiscard]] double position(double fraction) const { return fraction * length_; }

    [[nodiscard]] Foot foot(Point point) const {
      return {dot(point - from_, unit_), std::abs(cross(unit_, point - from_))};
    }

    static double distance(Foot foot, double position) {
      const double along = position - foot.along;
      return std::sqrt(along * along + foot.height * foot.height);
    }

    /// Where the line through two points meets the ruler's, if they are on the same side. Negate
    /// one's height to put them on opposite sides. It may be infinite or NaN.
    static double meeting(Foot s, Foot t) {
      return s.along + (t.along - s.along) * (s.height / (s.height - t.height));
    }

   private:
    Point from_;
    double length_;
    Point unit_;
  };
};

}  // namespace nearway
