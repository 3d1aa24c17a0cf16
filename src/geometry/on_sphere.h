// Lengths on the Earth, in metres, for any coordinates that stand for rays from its centre.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numbers>

#include "geometry/metric.h"
#include "geometry/point.h"
#include "geometry/small_angles.h"
#include "geometry/vector3.h"
#include "geometry/vector_box.h"

namespace nearway {

/// The members mean what those of `Plane` do. `Coordinates` gives `ray(point)`, its inverse
/// `point_of(vector)`, and the `normal(a, b)` of a great circle.
template <class Coordinates>
struct OnSphere : Coordinates {
  using Coordinates::kHasAntipodes;
  using Coordinates::normal;
  using Coordinates::ray;

  using Vector = std::array<double, 3>;
  [[gnu::always_inline]] static Vector embed(Point point) { return embed_ray(ray(point)); }
  [[gnu::always_inline]] static Vector embed_between(Point a, Point b, double fraction) {
    return embed_ray(ray(a) + fraction * (ray(b) - ray(a)));
  }

  /// Embedding rounds, so chords are rounded up and distances down.
  static double chord_of(double distance) {
    if (distance >= kHalfTurn) return std::numeric_limits<double>::infinity();
    return kDiameter * std::sin(distance / kDiameter) + kChordRounding;
  }
  static double distance_of(double chord) {
    if (std::isinf(chord)) return chord;
    return kDiameter * arcsine(std::clamp((chord - kChordRounding) / kDiameter, 0.0, 1.0));
  }
  static double radius_of(double chord) { return distance_of(chord + 2 * kChordRounding); }

  /// 179° of a great circle.
  static constexpr double kLongestChord = 0.994 * std::numbers::pi * kEarthRadius;
  static constexpr double kWidestConvexDisc = kEarthRadius;

  [[gnu::always_inline]] static double rough_distance(const Vector& a, const Vector& b) {
    const double sine = std::sqrt(squared_chord(a, b)) * (1 / kDiameter);
    if (kHasAntipodes && sine > 0.75) {
      const double opposite = std::sqrt(squared_chord(a, {-b[0], -b[1], -b[2]}));
      return kHalfTurn - kDiameter * arcsine(opposite * (1 / kDiameter));
    }
    return kDiameter * arcsine(std::min(1.0, sine));
  }

  static Vector on_surface(const Vector& vector) {
    const Vector3 inner{vector[0], vector[1], vector[2]};
    if (norm(inner) < 1) return {0, 0, kEarthRadius};
    const Vector3 v = kEarthRadius * normalised(inner);
    return {v.x, v.y, v.z};
  }

  static HalfSpace<Vector> left_of(Point a, Point b) {
    const Vector3 pole = normal(a, b);
    return {embed(a), {pole.x, pole.y, pole.z}};
  }

  static constexpr double kRoughness = 4;
  static double scale(double /*largest*/) { return (kHasAntipodes ? 4 : 2) * kEarthRadius; }

  static double distance(Point a, Point b) {
    return kEarthRadius * angle_of(norm(normal(a, b)), dot(ray(a), ray(b)));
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
          length_(OnSphere::distance(from, to)),
          start_(normalised(ray(from))),
          pole_(normalised(normal(from, to))),
          ahead_(cross(pole_, start_)) {}

    [[nodiscard]] double length() const { return length_; }

    [[nodiscard]] Point at(double position) const {
      return Coordinates::point_of(ray_at(position));
    }

    [[nodiscard]] std::array<Point, 2> astride(double position, double gap) const {
      const Vector3 middle = ray_at(position);
      const Vector3 aside = (gap / kEarthRadius) * pole_;
      return {Coordinates::point_of(middle + aside), Coordinates::point_of(middle - aside)};
    }

    [[nodiscard]] double position(double fraction) const {
      return fraction == 1 ? length_
                           : OnSphere::distance(from_, Coordinates::between(from_, to_, fraction));
    }

    [[nodiscard]] Foot foot(Point point) const {
      const Point flat{dot(ray(point), start_), dot(ray(point), ahead_)};
      return {
          kEarthRadius * std::atan2(flat.y, flat.x),
          kEarthRadius * angle_of(std::abs(dot(ray(point), pole_)), std::sqrt(dot(flat, flat)))};
    }

    /// Pythagoras's theorem on the sphere, in haversines.
    static double distance(Foot foot, double position) {
      const double across = haversine(foot.height);
      const auto hypotenuse = [&](double leg) {
        const double along = haversine(leg);
        return kDiameter * arcsine(std::sqrt(std::min(1.0, across + along - 2 * across * along)));
      };
      // Near half a turn haversines lose their precision, so that is measured from the antipode.
      const double leg = std::abs(position - foot.along);
      return kHasAntipodes && leg > kHalfTurn / 2 ? kHalfTurn - hypotenuse(kHalfTurn - leg)
                                                  : hypotenuse(leg);
    }

    /// Of the two opposite points where great circles meet, the one within half a turn ahead.
    static double meeting(Foot s, Foot t) {
      const double apart = (t.along - s.along) / kEarthRadius;
      const double s_slope = std::tan(s.height / kEarthRadius);
      const double t_slope = std::tan(t.height / kEarthRadius);
      const double position =
          s.along +
          kEarthRadius * std::atan2(s_slope * std::sin(apart), s_slope * std::cos(apart) - t_slope);
      return position - kHalfTurn * std::floor(position / kHalfTurn);
    }

   private:
    [[nodiscard]] Vector3 ray_at(double position) const {
      const double angle = position / kEarthRadius;
      return std::cos(angle) * start_ + std::sin(angle) * ahead_;
    }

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

 protected:
  [[gnu::always_inline]] static Vector embed_ray(Vector3 direction) {
    const Vector3 on_surface = kEarthRadius * normalised(direction);
    return {on_surface.x, on_surface.y, on_surface.z};
  }

  static constexpr double kDiameter = 2 * kEarthRadius;
  static constexpr double kHalfTurn = std::numbers::pi * kEarthRadius;
  static constexpr double kChordRounding = (kHasAntipodes ? 0x1p-48 : 0x1p-50) * kEarthRadius;
};

}  // namespace nearway
