// A mean by inverse distance (Shepard 1968).
#pragma once

#include <cmath>
#include <limits>

namespace nearway::surfaces {

/// Weights are taken relative to the nearest so far, so no power or distance can make them
/// overflow, or all vanish. Values at a distance of 0 leave the others no weight.
class WeightedMean {
 public:
  /// Adds so many sites, whose own mean is `value`.
  void add(double value, double sites, double distance, double power) {
    if (distance < nearest_) {
      weights_ *= falloff(distance, nearest_, power);
      nearest_ = distance;
    }
    const double weight = distance == nearest_ ? sites : sites * falloff(nearest_, distance, power);
    weights_ += weight;
    mean_ = std::lerp(mean_, value, weight / weights_);
  }

  /// NaN if there are no sites.
  [[nodiscard]] double value() const {
    return weights_ > 0 ? mean_ : std::numeric_limits<double>::quiet_NaN();
  }

 private:
  static double falloff(double near, double far, double power) {
    const double ratio = near / far;
    if (power == 2) return ratio * ratio;
    return near == 0 ? 0 : std::pow(ratio, power);
  }

  double nearest_ = std::numeric_limits<double>::infinity();
  double weights_ = 0;
  double mean_ = 0;
};

}  // namespace nearway::surfaces
