// Makes the ends of borders meet each other and the shore exactly, where rounding has parted them.
#pragma once

#include <vector>

#include "mesh/shore.h"

namespace nearway::cells {

/// Changes the lines, and returns the outline with a vertex wherever one ends on it.
std::vector<Polygon> stitch(std::vector<Line>& lines, const Shore& shore, double rounding,
                            bool lonlat);

}  // namespace nearway::cells
