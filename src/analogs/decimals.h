// Arithmetic on values that people wrote as decimals, which doubles only approximate.
#pragma once

#include <cmath>

#include "geometry/box.h"
#include "nearway/analogs.h"
#include "search/site.h"

namespace nearway {

inline double tolerance_at(std::size_t past_place, const Variable& variable) {
  return variable.tolerances.empty() ? variable.tolerance : variable.tolerances[past_place];
}

/// A bound on the rounding of two values and a tolerance, all written as decimals, and of their
/// sum.
inline double rounding_of(double value, double tolerance) {
  return 0x1p-50 * (std::abs(value) + tolerance);
}

/// The values within `tolerance` of `value`. The ends allow for rounding, so a value that is on the
/// boundary as written is always in, or if `strict` always out.
inline Range alike_range(double value, double tolerance, bool strict) {
  const double rounding = rounding_of(value, tolerance);
  if (strict && tolerance <= rounding) return {kInfinity, -kInfinity};
  const double reach = tolerance + (strict ? -rounding : rounding);
  return {value - reach, value + reach};
}

}  // namespace nearway
