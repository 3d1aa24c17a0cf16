// Longitude and latitude in degrees, as x and y, and their gnomonic projection.
#pragma once

#include <numbers>
#include <span>

#include "geometry/point.h"
#include "geometry/vector3.h"

namespace nearway {

inline constexpr double kDegree = std::numbers::pi / 180;

/// Every longitude gives the same vector at a pole, and so do longitudes 360° apart. On a meridian
/// at a multiple of 90°, one coordinate is exactly 0.
Vector3 unit_vector(Point lonlat);

/// The longitude and latitude of a vector, rounded to 1e-12 of a degree. That gives back the
/// decimals that made the vector.
Point rounded_lonlat(Vector3 vector);

/// In metres.
double great_circle_distance(Point from, Point to);

struct Course {
  double length = 0;
  double bearing = 0;
};

/// The length of the great circle in metres, and its bearing at `from` in radians.
Course great_circle_course(Point from, Point to);

/// Appends the great circle from `from` to `to`, in steps of at most `step` metres, without `from`
/// itself. The longitudes continue from that of `from` without a jump.
void append_great_circle(Ring& line, Point from, Point to, double step);

/// At most how many metres lie between the great circle and the line that is straight in degrees.
double stray_of(Point a, Point b);

/// The same meridian, within 180° of `near`.
inline double longitude_near(double longitude, double near) {
  return longitude - 360 * std::round((longitude - near) / 360);
}

/// In square metres, for edges that are straight in degrees. Positive if anticlockwise.
double spherical_area(std::span<const Point> ring);

/// The gnomonic projection about the centre of nearly the smallest cap that holds some points.
/// There must be at least one point.
class Gnomonic {
 public:
  explicit Gnomonic(std::span<const Vector3> points);

  /// The radius of the cap, in degrees.
  [[nodiscard]] double radius() const { return radius_; }

  /// The point must be within 90° of the centre.
  [[nodiscard]] Point project(Vector3 point) const {
    return (kEarthRadius / dot(point, centre_)) * Point{dot(point, east_), dot(point, north_)};
  }

  [[nodiscard]] Point unproject(Point point) const {
    return rounded_lonlat(point.x * east_ + point.y * north_ + kEarthRadius * centre_);
  }

 private:
  Vector3 centre_;
  Vector3 east_;
  Vector3 north_;
  double radius_ = 0;
};

}  // namespace nearway
