// When to build the tangents and the landmarks: once the searches that they would speed have cost,
// or will cost, as much as they do.
#pragma once

#include <atomic>

#include "holes/shared/landmarks.h"
#include "search/engine.h"

namespace nearway {

template <class Metric>
class TangentFund {
 public:
  /// From the open ocean so many hubs are in view that getting on to them costs more than a whole
  /// search, if the landmarks steer it.
  static constexpr bool kPairsUseThem = !Metric::kHasAntipodes;

  TangentFund(const Terrain<Metric>& terrain, Use sharing) : terrain_(terrain), sharing_(sharing) {}

  [[nodiscard]] Use sharing() const { return sharing_; }

  /// Null while searches should do without. Only a review changes these two.
  [[nodiscard]] const Tangents<Metric>* tangents() const {
    return is_in_use_ ? tangents_.find() : nullptr;
  }

  [[nodiscard]] const Landmarks<Metric>* landmarks() const { return landmarks_.find(); }

  /// For a pair.
  void spend(std::size_t steps) const { recent_ += steps; }

  /// `repeats` is how many times the pairs since the last review are expected again.
  void review(double repeats) const {
    const std::size_t recent = recent_.exchange(0);
    const double expected =
        static_cast<double>(spent_ += recent) + repeats * static_cast<double>(recent);
    expect(expected);
    const Tangents<Metric>* built = tangents();
    const std::size_t price = Landmarks<Metric>::price(terrain_) +
                              (kPairsUseThem ? Tangents<Metric>::price(terrain_) : 0);
    if (built != nullptr && built->hubs() > 0 && pays(expected, price))
      landmarks_.get([&] { return Landmarks<Metric>(*built); });
  }

  /// For work that needs no landmarks.
  void expect(double steps) const {
    if (pays(steps, Tangents<Metric>::price(terrain_)))
      tangents_.get([&] { return Tangents<Metric>(terrain_); });
    if (const Tangents<Metric>* built = tangents_.find()) is_in_use_ = !built->has_overflowed();
  }

 private:
  [[nodiscard]] bool pays(double steps, std::size_t price) const {
    return sharing_ == Use::kWhenItPays ? steps > static_cast<double>(price)
                                        : sharing_ == Use::kAlways;
  }

  const Terrain<Metric>& terrain_;
  Use sharing_;
  Lazy<Tangents<Metric>> tangents_;
  Lazy<Landmarks<Metric>> landmarks_;
  mutable std::atomic<bool> is_in_use_ = false;
  mutable std::atomic<std::size_t> recent_ = 0;
  mutable std::atomic<std::size_t> spent_ = 0;
};

}  // namespace nearway
