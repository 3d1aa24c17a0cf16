#pragma once

#include <numbers>

#include "nearway/geometry.h"

namespace nearway::testing {

inline constexpr double kRadian = 180 / std::numbers::pi;
inline constexpr double kMetresPerDegree = 6371008.8 / kRadian;

inline Ring box(double west, double south, double east, double north) {
  return {{west, south}, {east, south}, {east, north}, {west, north}};
}

}  // namespace nearway::testing
