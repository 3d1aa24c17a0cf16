#pragma once

#include <span>
#include <vector>

#include "nearway/geometry.h"

namespace nearway {

/// The area of a ring, positive if it is anticlockwise.
using AreaOf = double (*)(std::span<const Point>);

/// Takes the holes below an area out of a mesh's outline, also those that touch another ring.
/// Returns whether there were any.
bool fill_holes(std::vector<Polygon>& outline, double smallest, AreaOf area_of);

}  // namespace nearway
