// A piece of the sphere on one plane, where shortest paths are straight and either engine serves.
#pragma once

#include <memory>
#include <vector>

#include "mesh/sphere/chart.h"

namespace nearway {

/// The chart of a piece as `Pieces::in_arcs` gives it, which takes the piece's polygons. Null, with
/// the piece left as it was, if it does not fit in a cap of 80°.
std::unique_ptr<Chart> gnomonic_chart(std::vector<Polygon>& piece);

}  // namespace nearway
