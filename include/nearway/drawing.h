// Domains and paths as lines for a map, on which segments are drawn straight.
//
//   for (const auto& line : nearway::coastlines(sea)) draw(line);
//   const auto route = nearway::along_great_circles(sea.path(yokohama, seattle));
//   for (const auto& piece : nearway::cut_at_meridian(route, -180)) draw(piece);
#pragma once

#include <span>
#include <vector>

#include "nearway/domain.h"

namespace nearway {

/// The domain's `outline` without the edges that are not coast: those of the extent, those at a
/// pole, and those on a meridian that has the domain on both sides. A whole ring ends as it starts.
std::vector<std::vector<Point>> coastlines(const Domain& domain);

/// A path in degrees, in steps of at most 10 km. Longitudes go on from the first without a jump.
std::vector<Point> along_great_circles(std::span<const Point> path);

/// A line whose longitudes do not jump, as pieces that lie between `west` and `west + 360`.
/// Throws Error if a number is not finite, or a longitude is beyond a million degrees.
std::vector<std::vector<Point>> cut_at_meridian(std::span<const Point> line, double west);

}  // namespace nearway
