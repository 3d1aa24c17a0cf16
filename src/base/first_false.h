#pragma once

namespace nearway {

/// The first integer in [low, high) of which `holds` is false, or `high`. A binary search, so
/// `holds` must be false of all later integers too.
template <class Predicate>
int first_false(int low, int high, Predicate holds) {
  while (low < high) {
    const int middle = low + (high - low) / 2;
    if (holds(middle)) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

}  // namespace nearway
