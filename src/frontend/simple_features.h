// Results as the simple features that GIS programs take. GEOS, which is behind shapely and QGIS,
// joins vertices by straight lines. S2, which is behind sf in degrees, joins them by great circles.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "nearway/cells.h"
#include "nearway/geometry.h"
#include "nearway/warning.h"

namespace nearway::frontend {

/// A route with no repeated vertex. A line needs two different points, so a route of no length ends
/// a few roundings from its start.
Line valid_line(std::span<const Point> route, bool lonlat);

/// Makes an outline or some cells, in degrees, as valid with great circles for edges as they are
/// with straight ones, and the same to within a metre.
void fit_to_sphere(std::vector<Polygon>& outline);
void fit_to_sphere(std::vector<Cell>& cells);

/// Whether a ring in degrees holds about half the globe or more. Unless S2 is told that the inside
/// is on the left, it takes the smaller side of each ring.
bool needs_orientation(std::span<const Polygon> polygons);

/// The warning for such polygons, when their reader cannot be told.
Warning taken_inside_out(std::string place);

/// For polygons in degrees whose edges are great circles to their owner: a warning if that makes
/// one of them a clearly different shape.
std::optional<Warning> check_long_edges(std::vector<Polygon> polygons, std::string place);

}  // namespace nearway::frontend
