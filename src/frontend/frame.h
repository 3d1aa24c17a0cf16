// Barriers with no extent stand in a frame that was chosen for them, which is no shore. Python and
// R build a domain before they know its points, and so must widen that frame for a surface.
#pragma once

#include <span>
#include <vector>

#include "nearway/domain.h"

namespace nearway::frontend {

/// Of the points and a margin of `reach` round each, those that lie beyond the domain's extent.
/// None if it has no extent.
std::vector<Point> beyond_frame(const Domain& domain, std::span<const Point> points, double reach);

}  // namespace nearway::frontend
