#pragma once

#include <array>
#include <chrono>
#include <cstdint>
#include <string>

namespace nearway::cli {

enum class Phase : std::uint8_t { kRead, kDomain, kIndex, kSearch, kWrite };

/// Charges every moment of the run to one phase, starting with reading.
class Stats {
 public:
  Stats();

  void enter(Phase phase);

  /// The times so far and the peak memory, on one line.
  [[nodiscard]] std::string json();

 private:
  using Clock = std::chrono::steady_clock;

  std::array<double, 5> seconds_{};
  Phase phase_ = Phase::kRead;
  Clock::time_point since_ = Clock::now();
};

}  // namespace nearway::cli
