// Polygons in longitude and latitude, laid flat on a strip 360° wide.
//
// Their edges are straight in degrees, as GIS programs draw them, so union, clipping and "inside"
// are all decided on the strip. Its two sides are one meridian, the *seam*.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "geometry/box.h"
#include "nearway/error.h"

namespace nearway {

/// A vertex is too large to be in degrees.
class NotLonLat : public Error {
  using Error::Error;
};

/// Takes the jumps out of rings that cross the antimeridian, and closes through the pole those that
/// go round one. Throws Error for a point that is not a longitude and a latitude.
std::vector<Polygon> unwrapped(std::vector<Polygon> polygons);

/// Moves each unwrapped polygon by whole turns to wherever it meets these longitudes. One that
/// reaches past both ends then appears twice.
std::vector<Polygon> laid_between(const std::vector<Polygon>& polygons, double west, double east);

/// The narrowest box round unwrapped polygons and some points, with room for every shortest path
/// that goes round the polygons.
Box lonlat_surroundings(const std::vector<Polygon>& polygons, std::span<const Point> points);

}  // namespace nearway
