// Polygons in longitude and latitude, laid flat on a strip 360° wide.
//
// Their edges are straight in degrees, as GIS programs draw them, so union, clipping and "inside"
// are all decided on the strip. Its two sides are one meridian, the *seam*.
#pragma once

#include <cmath>
#include <optional>
#include <span>
#include <vector>

#include "geometry/box.h"
#include "nearway/domain.h"

namespace nearway {

/// Thrown when a vertex is too large to be in degrees.
class NotLonLat : public Error {
  using Error::Error;
};

/// Programs that split polygons at the antimeridian may stop this short of it, which is no wall.
inline constexpr double kSeamWidth = 2e-7;

/// Whether `unwrapped` moves a vertex at this longitude onto the antimeridian.
inline bool is_on_antimeridian(double longitude) {
  return std::abs(std::abs(longitude) - 180) < kSeamWidth;
}

/// Takes the jumps out of rings that cross the antimeridian, and closes through the pole those that
/// go round one. Throws Error for a point that is not a longitude and a latitude.
std::vector<Polygon> unwrapped(std::vector<Polygon> polygons);

/// Throws Error for an unsound vertex of a line. In degrees, also takes out the line's jumps across
/// the antimeridian.
void check_and_unwrap(Line& line, bool lonlat);

/// Moves each unwrapped polygon by whole turns to wherever it meets these longitudes. One that
/// reaches past both ends then appears twice.
std::vector<Polygon> laid_between(std::vector<Polygon> polygons, double west, double east);

/// A longitude, rounded so that a whole turn can be added to it exactly.
inline double as_seam(double longitude) {
  // The sum lies between 1,024 and 2,048, so it rounds to a multiple of 2^-42.
  constexpr double kShift = 1536;
  return (longitude + kShift) - kShift;
}

/// Whether polygons with these bounds are a map of the world, and not of a region.
inline bool spans_world(const Box& bounds) { return bounds.width() >= 180; }

/// Makes unwrapped polygons meet if they stop just short of going round the Earth. Returns the
/// repair, unless the gap was only a rounding.
std::optional<Repair> join_ends(std::vector<Polygon>& polygons);

/// The narrowest box that holds the unwrapped `polygons`, the `points` and the polygons in `more`,
/// with room for every shortest path that goes round them. With no `polygons` and no `points`, it
/// is the whole globe.
Box lonlat_surroundings(std::span<const Polygon> polygons, std::span<const Point> points,
                        std::span<const Polygon> more = {});

}  // namespace nearway
