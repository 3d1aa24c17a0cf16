// The least of a few numbers, with no branch on the data, which could not be predicted.
#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>
#include <span>

namespace nearway {

/// The position of the first number that is least. There must be one, and none may be NaN.
[[gnu::always_inline]] inline std::size_t first_least(std::span<const double> numbers) {
  std::size_t first = 0;
  double least = std::numeric_limits<double>::infinity();
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    first = numbers[i] < least ? i : first;
    least = std::min(least, numbers[i]);
  }
  return first;
}

}  // namespace nearway
