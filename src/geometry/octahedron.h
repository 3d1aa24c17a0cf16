// Coordinates for the whole sphere: an octahedron, unfolded onto the square from -1 to 1.
//
// A point stands for the ray (x, y, z) with |x| + |y| + |z| = 1. The north is the diamond in the
// middle of the square, and each corner is an octant of the south, folded out. Coordinates are
// multiples of 2^-52, some 2 nm on the ground, so rays and their differences are exact.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "geometry/point.h"
#include "geometry/vector3.h"

namespace nearway {

/// The sign of the determinant of three rays.
int exact_orientation(Vector3 a, Vector3 b, Vector3 c);

/// The members mean what those of `Flat` do. A segment is the shorter arc of a great circle.
struct Octahedron {
  static constexpr bool kHasAntipodes = true;

  [[gnu::always_inline]] static Vector3 ray(Point point) {
    const double z = 1 - std::abs(point.x) - std::abs(point.y);
    const double fold = std::max(-z, 0.0);
    return {point.x - std::copysign(fold, point.x), point.y - std::copysign(fold, point.y), z};
  }

  /// The point that stands for a vector's ray. It is rounded, but never off a face's edge. Along
  /// the square's sides two points stand for one ray, and this always gives the same of the two.
  static Point point_of(Vector3 v) {
    const double size = taxicab(v);
    const double x = (1 + std::abs(v.x) / size) - 1;
    const double y = v.z == 0 ? 1 - x : std::min((1 + std::abs(v.y) / size) - 1, 1 - x);
    return fold({std::copysign(x, v.x), std::copysign(y, v.y), std::copysign(1 - x - y, v.z)});
  }

  /// The inverse of `ray`.
  static Point fold(Vector3 ray) {
    const double out = std::max(-ray.z, 0.0);
    return {ray.x < 0 ? ray.x - out : ray.x + out, ray.y < 0 ? ray.y - out : ray.y + out};
  }

  /// The normal of the great circle from `a` to `b`. It is accurate however near the points are to
  /// each other, or to being opposite.
  [[gnu::always_inline]] static Vector3 normal(Point a, Point b) {
    return normal_of(ray(a), ray(b));
  }

  [[gnu::always_inline]] static int orientation(Point a, Point b, Point c) {
    const Vector3 first = ray(a);
    const Vector3 u = ray(b) - first;
    const Vector3 v = ray(c) - first;
    const double determinant = dot(first, cross(u, v));
    if (std::abs(determinant) > 0x1p-50 * taxicab(u) * taxicab(v)) [[likely]]
      return determinant > 0 ? 1 : -1;
    return b == c ? 0 : exact_orientation(first, u, v);
  }

  /// The two points must be on one face.
  static Point between(Point a, Point b, double fraction) {
    return point_of(ray(a) + fraction * (ray(b) - ray(a)));
  }

  /// The factor of 2 suffices because no face is nearer to the centre than 1/√3.
  static double drawn_length(Point a, Point b) { return 2 * kEarthRadius * norm(ray(a) - ray(b)); }

  /// A direction is two of the three coordinates of its great circle's normal. The antipode, which
  /// lies in every direction, has none.
  class View {
   public:
    static constexpr double kRounding = 0x1p-46;

    explicit View(Point eye = {}) : eye_(ray(eye)) {
      const double most = std::max({std::abs(eye_.x), std::abs(eye_.y), std::abs(eye_.z)});
      axes_ = std::abs(eye_.x) == most   ? std::array{&Vector3::y, &Vector3::z, &Vector3::x}
              : std::abs(eye_.y) == most ? std::array{&Vector3::z, &Vector3::x, &Vector3::y}
                                         : std::array{&Vector3::x, &Vector3::y, &Vector3::z};
      if (eye_.*axes_[2] < 0) std::swap(axes_[0], axes_[1]);
    }

    [[nodiscard]] Point to(Point point) const { return flat(normal_of(eye_, ray(point))); }
    [[nodiscard]] Point across(Point a, Point b) const {
      return flat(cross(eye_, ray(b) - ray(a)));
    }

    [[nodiscard]] Point far_along(Point direction, double /*largest_coordinate*/) const {
      Vector3 pole;
      pole.*axes_[0] = direction.x;
      pole.*axes_[1] = direction.y;
      pole.*axes_[2] = -dot(pole, eye_) / eye_.*axes_[2];
      return point_of(cross(pole, eye_));
    }

   private:
    [[nodiscard]] Point flat(Vector3 v) const { return {v.*axes_[0], v.*axes_[1]}; }

    Vector3 eye_;
    std::array<double Vector3::*, 3> axes_{};
  };

 private:
  static double taxicab(Vector3 v) { return std::abs(v.x) + std::abs(v.y) + std::abs(v.z); }

  [[gnu::always_inline]] static Vector3 normal_of(Vector3 a, Vector3 b) {
    return cross(a, dot(a, b) < 0 ? b + a : b - a);
  }
};

}  // namespace nearway
