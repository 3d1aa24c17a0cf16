// The holes of an outline: parting those that touch another ring, and filling the small ones.
#pragma once

#include <span>
#include <vector>

#include "nearway/geometry.h"

namespace nearway {

/// The area of a ring, positive if it is anticlockwise.
using AreaOf = double (*)(std::span<const Point>);

/// In a mesh's outline, rings that touch are one ring. This makes each a ring of its own, as GIS
/// programs require.
void separate_rings(std::vector<Polygon>& outline);

/// Takes each hole with an area below `smallest` out of a mesh's outline, even a hole that touches
/// another ring. Returns whether any was filled.
bool fill_holes(std::vector<Polygon>& outline, double smallest, AreaOf area_of);

}  // namespace nearway
