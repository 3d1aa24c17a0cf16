// Rasters and the built-in coast may span the world or hold a pole, so they need more than a
// transform to come into a domain's CRS.
#pragma once

#include "frontend/recipe.h"
#include "geometry/box.h"

namespace nearway::frontend {

/// Leaves only what lies round a box of a projected domain, if a layer in degrees reaches so far
/// beyond that the projection might tear or fold. Returns whether it did.
bool cut_to_surroundings(Layer& layer, const Box& box);

/// As `bring_in`, for a projected layer's polygons and a domain in degrees. Cells that touch still
/// do, and no ring has the cut to a pole that would earn a warning about repairs.
std::vector<Polygon> cells_in_degrees(Layer layer, const Recipe& recipe);

}  // namespace nearway::frontend
