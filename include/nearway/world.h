// The world's coast, built in: Natural Earth's land at 1:10 million, which is in the public domain.
//
//   const nearway::Domain ocean(nearway::world_land(), {.lonlat = true, .barrier = true});
#pragma once

#include <vector>

#include "nearway/geometry.h"

namespace nearway {

/// In longitude and latitude, with lakes as holes. Each vertex is rounded to 0.0001°, by at most
/// 17 m, which opens and closes no strait. The map itself may be kilometres off the true shore.
/// Each call unpacks it afresh.
std::vector<Polygon> world_land();

}  // namespace nearway
