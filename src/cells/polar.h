// The ground as one anchor sees it. A point is a unit direction u and a *nearness* w, which at the
// distance r is 1/r in the plane and cot r on the sphere. Lines, circles about the anchor and its
// bisectors with other anchors are then all linear in u and w.
#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>
#include <span>
#include <type_traits>

#include "geometry/anchor.h"
#include "geometry/plane.h"
#include "geometry/vector3.h"

namespace nearway::cells {

/// The points with `a * w + b + dot(c, u) >= 0`. If `a` is negative, they lie beyond a curve.
struct Side {
  double a = 0;
  double b = 0;
  Point c;

  static Side beyond(double nearness) { return {-1, nearness, {}}; }

  [[nodiscard]] Side opposite() const { return {-a, -b, -1 * c}; }
  /// The nearness at which the ray in a direction meets the curve.
  [[nodiscard]] double nearness(Point u) const { return -(b + dot(c, u)) / a; }
};

inline Point unit(Point v) { return (1 / std::sqrt(dot(v, v))) * v; }
inline Point turned_left(Point v) { return {-v.y, v.x}; }

class PlanePolar {
 public:
  explicit PlanePolar(Point pole) : pole_(pole) {}

  static double nearness_at(double distance) { return 1 / distance; }
  static double distance_at(double nearness) { return 1 / nearness; }

  /// To any other point.
  [[nodiscard]] Point direction(Point to) const { return unit(to - pole_); }
  [[nodiscard]] Point at(Point u, double nearness) const { return pole_ + (1 / nearness) * u; }

  /// From now on, `left_of` takes in about this much more within a triangle.
  void set_slack(double slack, std::span<const Point, 3> /*triangle*/) { slack_ = slack; }

  /// The left side of the line from `p` to `q`.
  [[nodiscard]] Side left_of(Point p, Point q) const {
    const Point along = unit(q - p);
    return {cross(along, pole_ - p) + slack_, 0, turned_left(along)};
  }

  /// Where a rival is nearer, if it is `apart` from the pole and has a smaller `lead`.
  [[nodiscard]] Side won_by(Point rival, double apart, double lead) const {
    return {(lead - apart) * (lead + apart) / 2, lead, rival - pole_};
  }

 private:
  Point pole_;
  double slack_ = 0;
};

/// Its members mean what those of `PlanePolar` do.
template <class Metric>
class SpherePolar {
 public:
  explicit SpherePolar(Point pole)
      : pole_(pole),
        up_(normalised(Metric::ray(pole))),
        east_(normalised(cross(std::abs(up_.x) < 0.5 ? Vector3{1, 0, 0} : Vector3{0, 1, 0}, up_))),
        north_(cross(up_, east_)) {}

  /// Rays end just short of the antipode.
  static double nearness_at(double distance) {
    return 1 / std::tan(std::min(distance / kEarthRadius, std::numbers::pi - 0x1p-44));
  }
  static double distance_at(double nearness) { return kEarthRadius * std::atan2(1, nearness); }

  [[nodiscard]] Point direction(Point to) const {
    const Point normal = flat(Metric::normal(pole_, to));
    // The antipode lies in every direction.
    return normal == Point{} ? Point{1, 0} : -1 * turned_left(unit(normal));
  }
  [[nodiscard]] Point at(Point u, double nearness) const {
    return Metric::point_of(nearness * up_ + u.x * east_ + u.y * north_);
  }

  void set_slack(double slack, std::span<const Point, 3> triangle) {
    double height = 0;
    for (const Point corner : triangle) height += dot(up_, normalised(Metric::ray(corner)));
    slack_ = std::copysign(slack / kEarthRadius, height);
  }

  /// The slack is over sin r, for which 2 + cot r serves on the near side, and 2 - cot r beyond.
  [[nodiscard]] Side left_of(Point p, Point q) const {
    const Vector3 normal = normalised(Metric::normal(p, q));
    return {dot(normal, up_) + slack_, 2 * std::abs(slack_), flat(normal)};
  }

  [[nodiscard]] Side won_by(Point rival, double apart, double lead) const {
    const auto sine = [](double length) { return std::sin(length / kEarthRadius); };
    return {2 * sine((lead - apart) / 2) * sine((lead + apart) / 2), sine(lead),
            sine(apart) * direction(rival)};
  }

 private:
  [[nodiscard]] Point flat(Vector3 v) const { return {dot(v, east_), dot(v, north_)}; }

  Point pole_;
  Vector3 up_;
  Vector3 east_;
  Vector3 north_;
  double slack_ = 0;
};

template <class Metric>
using Polar = std::conditional_t<std::is_same_v<Metric, Plane>, PlanePolar, SpherePolar<Metric>>;

}  // namespace nearway::cells
