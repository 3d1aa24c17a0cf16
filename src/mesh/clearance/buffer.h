// The buffer of some lines: all that lies within a distance of them.
#pragma once

#include <span>
#include <vector>

#include "nearway/geometry.h"

namespace nearway::clearance {

/// The widest clearance in degrees, in metres. A disc must be small beside a hemisphere.
inline constexpr double kWidestOnSphere = 1000e3;

/// Its border lies between 99% and 100.1% of the distance from the lines. With `lonlat` the
/// distance is in metres, give or take half a metre, edges are straight in degrees, and the
/// polygons may overlap. Throws Error if the distance would be lost in the rounding of the
/// coordinates.
std::vector<Polygon> buffer(std::span<const Line> lines, double distance, bool lonlat);

/// In the plane: what the buffer of all its rings leaves of a mesh's outline.
std::vector<Polygon> inset(std::vector<Polygon> outline, double distance);

}  // namespace nearway::clearance
