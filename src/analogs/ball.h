// Likeness by Euclidean distance, in units of the tolerances: the ball within the box.
#pragma once

#include "analogs/problem.h"

namespace nearway::migration {

/// The `query` of this sieve is a source's position in its period.
class EuclideanBall final : public Sieve {
 public:
  explicit EuclideanBall(const Problem& problem) : problem_(problem) {}

  /// As in `alike_range`, values that are on the boundary as written always pass, or if `strict`
  /// always fail.
  [[nodiscard]] bool passes(std::size_t source, SiteId site) const override {
    const auto target = static_cast<std::size_t>(site);
    const auto [past, present] =
        problem_.targets.is_past() ? std::pair(target, source) : std::pair(source, target);
    double square = 0;
    for (const Variable& variable : problem_.variables) {
      const double tolerance = tolerance_at(past, variable);
      const double rounding = rounding_of(variable.past[past], tolerance);
      const double change = std::abs(variable.present[present] - variable.past[past]) +
                            (problem_.options.strict ? rounding : -rounding);
      if (change > 0 && tolerance > 0) square += change * change / (tolerance * tolerance);
    }
    return problem_.options.strict ? square < 1 : square <= 1;
  }

  /// `ranges` has the layout that `search_by_values` gives the targets' values.
  [[nodiscard]] bool passes_all(std::size_t source, std::span<const Range> ranges) const override {
    double square = 0;
    for (std::size_t kind = 0; kind < problem_.variables.size(); ++kind) {
      const Range own = problem_.sources.range(source, kind);
      const bool is_forward = problem_.sources.is_past();
      const Range window =
          is_forward ? own : Range{ranges[2 * kind].high, ranges[2 * kind + 1].low};
      const Range values = is_forward ? ranges[kind] : own;
      const double half = (window.high - window.low) / 2;
      const double inset = std::min(values.low - window.low, window.high - values.high) -
                           4 * rounding_of(window.low, 2 * half);
      if (!(inset > 0)) return false;
      // A wider window with the same inset has the value relatively nearer to its end.
      const double widest =
          is_forward ? half : (ranges[2 * kind + 1].high - ranges[2 * kind].low) / 2;
      square += std::pow(1 - inset / widest, 2);
    }
    return square < 1 - 0x1p-40;
  }

 private:
  const Problem& problem_;
};

}  // namespace nearway::migration
