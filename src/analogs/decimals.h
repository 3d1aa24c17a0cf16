// Arithmetic on values that people wrote as decimals, which doubles only approximate.
#pragma once

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "geometry/box.h"
#include "index/site.h"

namespace nearway {

/// The values within a tolerance of one. The ends allow for the rounding of three decimals and
/// their sum, so a value that is on the boundary as written is always in, or if `strict` out.
inline Range window(double value, double tolerance, bool strict) {
  const double rounding = 0x1p-50 * (std::abs(value) + tolerance);
  if (strict && tolerance <= rounding) return {kInfinity, -kInfinity};
  const double reach = tolerance + (strict ? -rounding : rounding);
  return {value - reach, value + reach};
}

/// `a + b`, without the digits that only their rounding gave it: 0.4 - 0.3 is 0.1.
inline double decimal_sum(double a, double b) {
  const double size = std::max(std::abs(a), std::abs(b));
  if (!(size > 1e-8 && size < 1e14)) return a + b;
  const double scale = std::pow(10, 13 - std::floor(std::log10(size)));
  return std::round((a + b) * scale) / scale + 0.0;  // The last term turns -0 into 0.
}

/// The double nearest to the shortest decimal that gives this float: 0.3F is 0.3.
inline double as_decimal(float value) {
  std::array<char, 32> text{};
  double wide = value;
  std::from_chars(text.data(), std::to_chars(text.begin(), text.end(), value).ptr, wide);
  return wide;
}

}  // namespace nearway
