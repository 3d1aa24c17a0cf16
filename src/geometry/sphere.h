// The metric of longitude and latitude, in metres, on gnomonic coordinates.
//
// The point (x, y) stands for the direction (x, y, R) from the centre of the Earth. Great circles
// are then straight lines, so everything but length works as it does in the plane.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numbers>

#include "geometry/metric.h"
#include "geometry/point.h"

namespace nearway {

inline constexpr double kEarthRadius = 6'371'008.8;

struct Vector3 {
  double x = 0;
  double y = 0;
  double z = 0;

  friend Vector3 operator+(Vector3 a, Vector3 b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
  friend Vector3 operator-(Vector3 a, Vector3 b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
  friend Vector3 operator*(double k, Vector3 a) { return {k * a.x, k * a.y, k * a.z}; }
  friend double dot(Vector3 a, Vector3 b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
  friend double norm(Vector3 a) { return std::sqrt(dot(a, a)); }
  friend Vector3 normalised(Vector3 a) { return (1 / norm(a)) * a; }
  friend Vector3 cross(Vector3 a, Vector3 b) {
    return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
  }
};

/// Its members mean what those of `Plane` do.
struct Sphere {
  using Vector = std::array<double, 3>;
  static Vector embed(Point point) {
    const Vector3 on_surface = kEarthRadius * normalised(ray(point));
    return {on_surface.x, on_surface.y, on_surface.z};
  }

  /// Embedding rounds, so chords are rounded up and distances down.
  static double chord_of(double distance) {
    if (distance >= std::numbers::pi * kEarthRadius) return std::numeric_limits<double>::infinity();
    return kDiameter * std::sin(distance / kDiameter) + kChordRounding;
  }
  static double distance_of(double chord) {
    if (std::isinf(chord)) return chord;
    return kDiameter * std::asin(std::clamp((chord - kChordRounding) / kDiameter, 0.0, 1.0));
  }

  static constexpr double kRoughness = 4;
  static double scale(double /*largest*/) { return 2 * kEarthRadius; }

  static double distance(Point a, Point b) {
    return kEarthRadius * std::atan2(norm(normal(a, b)), dot(ray(a), ray(b)));
  }

  /// By sin((α - β)/2) sin((α + β)/2) = sin²(α/2) - sin²(β/2), which is a difference of chords.
  static DistancePair distances(Point a, Point b, Point x) {
    const double sum = distance(a, x) + distance(b, x);
    if (sum == 0) return {0, 0};
    const Vector3 between = chord(a, b);
    const double squares = dot(between, 2 * chord(a, x) - between);
    const double sine = squares / (4 * std::sin(sum / kDiameter));
    return {kDiameter * std::asin(std::clamp(sine, -1.0, 1.0)), sum};
  }

  static Vector toward(Point from, Point through, double length) {
    const Vector3 start = normalised(ray(from));
    const Vector3 ahead = cross(normalised(normal(from, through)), start);
    const double angle = length / kEarthRadius;
    const Vector3 end = kEarthRadius * (std::cos(angle) * start + std::sin(angle) * ahead);
    return {end.x, end.y, end.z};
  }

  class Ruler {
   public:
    Ruler(Point from, Point to)
        : from_(from),
          to_(to),
          length_(Sphere::distance(from, to)),
          start_(normalised(ray(from))),
          pole_(normalised(normal(from, to))),
          ahead_(cross(pole_, start_)) {}

    [[nodiscard]] double length() const { return length_; }

    [[nodiscard]] Point at(double position) const {
      const double angle = position / kEarthRadius;
      const Vector3 point = std::cos(angle) * start_ + std::sin(angle) * ahead_;
      return (kEarthRadius / point.z) * Point{point.x, point.y};
    }

    [[nodiscard]] double position(double fraction) const {
      return fraction == 1 ? length_ : Sphere::distance(from_, between(from_, to_, fraction));
    }

    [[nodiscard]] Sight sight(Point point) const {
      const Point flat{dot(ray(point), start_), dot(ray(point), ahead_)};
      return {
          kEarthRadius * std::atan2(flat.y, flat.x),
          kEarthRadius * std::atan2(std::abs(dot(ray(point), pole_)), std::sqrt(dot(flat, flat)))};
    }

    /// Pythagoras's theorem on the sphere, in haversines.
    static double distance(Sight sight, double position) {
      const double across = haversine(sight.height);
      const double along = haversine(position - sight.along);
      return kDiameter * std::asin(std::sqrt(std::min(1.0, across + along - 2 * across * along)));
    }

    /// Of the two opposite points where great circles meet, the one within half a turn ahead.
    static double meeting(Sight s, Sight t) {
      const double apart = (t.along - s.along) / kEarthRadius;
      const double s_slope = std::tan(s.height / kEarthRadius);
      const double t_slope = std::tan(t.height / kEarthRadius);
      const double position =
          s.along +
          kEarthRadius * std::atan2(s_slope * std::sin(apart), s_slope * std::cos(apart) - t_slope);
      constexpr double kHalfTurn = std::numbers::pi * kEarthRadius;
      return position - kHalfTurn * std::floor(position / kHalfTurn);
    }

   private:
    static double haversine(double length) {
      const double sine = std::sin(length / kDiameter);
      return sine * sine;
    }

    Point from_;
    Point to_;
    double length_;
    Vector3 start_;
    Vector3 pole_;
    Vector3 ahead_;
  };

 private:
  static constexpr double kDiameter = 2 * kEarthRadius;
  static constexpr double kChordRounding = 0x1p-50 * kEarthRadius;

  static Vector3 ray(Point point) { return {point.x, point.y, kEarthRadius}; }

  /// These two work from `b - a`, so they stay accurate however near the points are.
  static Vector3 normal(Point a, Point b) { return cross(ray(a), {b.x - a.x, b.y - a.y, 0}); }

  /// From one's unit vector to the other's.
  static Vector3 chord(Point a, Point b) {
    const double a_norm = norm(ray(a));
    const double b_norm = norm(ray(b));
    const double growth = dot(b - a, a + b) / (a_norm + b_norm);
    return (1 / b_norm) * (Vector3{b.x - a.x, b.y - a.y, 0} - (growth / a_norm) * ray(a));
  }
};

}  // namespace nearway
