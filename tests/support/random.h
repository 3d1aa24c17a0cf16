#pragma once

#include <cstddef>
#include <cstdint>
#include <iterator>
#include <random>

namespace nearway::testing {

/// Seeded random numbers. The standard distributions differ between libraries; these do not.
class Random {
 public:
  explicit Random(std::uint64_t seed) : engine_(seed) {}

  double uniform(double low, double high) {
    return low + (high - low) * (static_cast<double>(engine_() >> 11) * 0x1p-53);
  }

  /// From `low` to `high`, both included.
  int integer(int low, int high) { return low + static_cast<int>(index(high - low + 1)); }

  /// From 0 to `size - 1`.
  std::size_t index(std::size_t size) { return engine_() % size; }

  bool chance(double probability) { return uniform(0, 1) < probability; }

  template <class List>
  auto pick(const List& list) {
    return list[index(std::size(list))];
  }

 private:
  std::mt19937_64 engine_;
};

}  // namespace nearway::testing
