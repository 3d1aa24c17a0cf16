// Longitude and latitude in degrees, as x and y, and their gnomonic projection.
#pragma once

#include <span>

#include "geometry/sphere.h"

namespace nearway {

inline constexpr double kDegree = std::numbers::pi / 180;

/// Every longitude gives the same vector at a pole, and so do longitudes 360° apart.
Vector3 unit_vector(Point lonlat);

/// In metres.
double great_circle_distance(Point from, Point to);

/// At the start, in radians clockwise from north.
double great_circle_bearing(Point from, Point to);

/// The great circle from `from` to `to`, in steps of at most `step` metres, without `from`.
/// Longitudes go on from its own without a jump.
void append_great_circle(Ring& line, Point from, Point to, double step);

/// The same meridian, within 180° of `near`.
inline double longitude_near(double longitude, double near) {
  return longitude - 360 * std::round((longitude - near) / 360);
}

/// In square metres, for edges that are straight in degrees. Positive if anticlockwise.
double spherical_area(std::span<const Point> ring);

/// About the centre of nearly the smallest cap that holds some points.
class Gnomonic {
 public:
  explicit Gnomonic(std::span<const Vector3> points);

  /// Of the cap, in degrees.
  [[nodiscard]] double radius() const { return radius_; }

  /// For a point within 90° of the centre.
  [[nodiscard]] Point project(Vector3 point) const {
    return (kEarthRadius / dot(point, centre_)) * Point{dot(point, east_), dot(point, north_)};
  }

  /// Rounded to 1e-12 of a degree, which gives back the decimals that were projected.
  [[nodiscard]] Point unproject(Point point) const;

 private:
  Vector3 centre_;
  Vector3 east_;
  Vector3 north_;
  double radius_ = 0;
};

}  // namespace nearway
