// Arithmetic on values that people wrote as decimals, which doubles only approximate.
#pragma once

#include <fast_float/fast_float.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>

namespace nearway {

/// All the powers of ten that a double holds exactly.
inline constexpr auto kPowersOfTen = [] {
  std::array<double, 23> powers{1};
  for (std::size_t i = 1; i < powers.size(); ++i) powers[i] = 10 * powers[i - 1];
  return powers;
}();

/// `a + b`, without the digits that only their rounding gave it: 0.4 - 0.3 is 0.1.
inline double decimal_sum(double a, double b) {
  const double size = std::max(std::abs(a), std::abs(b));
  if (!(size > 1e-8 && size < 1e14)) return a + b;
  const int places = 13 - static_cast<int>(std::floor(std::log10(size)));
  const double scale = places < 0 ? 0.1 : kPowersOfTen[places];
  return std::round((a + b) * scale) / scale + 0.0;  // The last term turns -0 into 0.
}

/// The double nearest to the shortest decimal that gives this float: 0.3F is 0.3.
inline double as_decimal(float value) {
  // The float is a multiple of 2^-bits. Decimals of `places` places are further apart than that, so
  // at most one gives it, and otherwise the nearest of the next length does.
  const int bits = 150 - static_cast<int>(std::bit_cast<std::uint32_t>(value) >> 23U & 0xFFU);
  if (bits >= 1 && bits <= 39) {  // The products are then exact.
    const int places = bits * 30103 / 100000;
    for (const double scale : {kPowersOfTen[places], kPowersOfTen[places + 1]}) {
      const double decimal = std::rint(value * scale) / scale;
      if (static_cast<float>(decimal) == value) return decimal;
    }
  }
  std::array<char, 32> text{};
  double wide = value;
  fast_float::from_chars(text.data(), fmt::format_to(text.data(), "{}", value), wide);
  // As `std::to_chars` has it, a whole number stands as it is (67059672, not 67059670) unless an
  // exponent would be shorter. That takes six zeros at the end, as all from 1e15 up have.
  const bool is_meant = bits <= 0 && std::abs(wide) < 1e15 && std::fmod(wide, 1e6) != 0;
  return is_meant ? value : wide;
}

}  // namespace nearway
