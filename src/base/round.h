#pragma once

#include <cmath>

namespace nearway {

inline double power_of_ten_below(double limit) {
  return std::pow(10, std::floor(std::log10(limit)));
}

/// The largest of 1, 2 or 5 times a power of ten that is at most `limit`.
inline double round_below(double limit) {
  const double power = power_of_ten_below(limit);
  if (limit >= 5 * power) return 5 * power;
  return limit >= 2 * power ? 2 * power : power;
}

}  // namespace nearway
