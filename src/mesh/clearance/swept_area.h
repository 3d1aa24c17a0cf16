#pragma once

#include <functional>
#include <span>
#include <vector>

#include "mesh/clearance/sweeps.h"

namespace nearway::clearance {

/// All that the chains' discs sweep. Throws Error if a disc is too small for its coordinates.
std::vector<Polygon> swept_area(std::span<const Chain> chains);

/// What the discs leave of an area. The chains must be all its rings, with the area on their left.
/// Only that side is followed, which takes half the time.
std::vector<Polygon> unswept_area(std::span<const Chain> rings,
                                  const std::function<bool(Point)>& is_in_area);

}  // namespace nearway::clearance
