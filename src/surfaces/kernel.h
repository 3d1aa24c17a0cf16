// The kernel of a density, with distances in bandwidths.
#pragma once

#include <cmath>

namespace nearway::surfaces {

/// Where a kernel is cut.
inline constexpr double kKernelReach = 4;

inline double gaussian(double distance) { return std::exp(-distance * distance / 2); }

}  // namespace nearway::surfaces
