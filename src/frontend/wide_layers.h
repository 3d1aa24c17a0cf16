// Rasters and the built-in coast may span the world or hold a pole, so they need more than a
// transform to come into a domain's CRS.
#pragma once

#include "frontend/recipe.h"
#include "geometry/box.h"

namespace nearway::frontend {

/// Cuts a layer in degrees to some 15° round a box of a projected domain, or to just round it if
/// the projection would tear. Returns whether the layer reached beyond that.
bool cut_to_surroundings(Layer& layer, const Box& box);

/// As `bring_in`, for a projected layer's polygons and a domain in degrees. Cells that touch still
/// do, and no ring has the cut to a pole that would earn a warning about repairs.
std::vector<Polygon> cells_in_degrees(Layer layer, const Recipe& recipe);

}  // namespace nearway::frontend
