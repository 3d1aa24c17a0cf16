// The shortest line between two points of the WGS84 ellipsoid.
#pragma once

#include "geometry/lonlat.h"

namespace nearway {

/// No line on our sphere is longer than this many times the line through the same longitudes and
/// latitudes on WGS84. The worst runs north at the equator.
inline constexpr double kSphereOverEllipsoid = 1.0057;

/// As `great_circle_course`, on WGS84. The length is within 0.1 mm, near antipodes too.
Course geodesic_course(Point from, Point to);

}  // namespace nearway
