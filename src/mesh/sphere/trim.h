// Thinning a map of the world before a small box is cut from it, since most vertices cannot matter
// there.
#pragma once

#include <vector>

#include "geometry/box.h"

namespace nearway {

/// Drops vertices, so that within the box the edges and what they cover stay exactly the same.
/// Beyond it, rings may come to cross.
void trim(std::vector<Polygon>& polygons, const Box& box);

}  // namespace nearway
