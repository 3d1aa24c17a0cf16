// Short lengths about one point, in the plane or in degrees.
#pragma once

#include <cmath>

#include "geometry/lonlat.h"

namespace nearway {

/// Treats the ground as flat near one point, as an equirectangular projection does.
class Ground {
 public:
  Ground(Point near, bool lonlat)
      : scale_(lonlat ? kEarthRadius * kDegree * Point{std::cos(near.y * kDegree), 1}
                      : Point{1, 1}) {}

  /// The length of one unit of each coordinate.
  [[nodiscard]] Point scale() const { return scale_; }

  [[nodiscard]] double distance(Point a, Point b) const {
    const Point step = flat(b - a);
    return std::sqrt(dot(step, step));
  }

  /// The fraction of the way from `a` to `b` at which the segment is nearest to the point.
  [[nodiscard]] double foot(Point point, Point a, Point b) const {
    return nearest_fraction({}, flat(a - point), flat(b - point));
  }

  /// The distance from a point to a segment.
  [[nodiscard]] double gap(Point point, Point a, Point b) const {
    return distance(point, between(a, b, foot(point, a, b)));
  }

 private:
  [[nodiscard]] Point flat(Point step) const { return {step.x * scale_.x, step.y * scale_.y}; }

  Point scale_;
};

}  // namespace nearway
