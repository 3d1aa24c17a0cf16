// The engine for holes. Each metric has a file of its own in `engines/`, since each is slow to
// compile.
#pragma once

#include <utility>

#include "holes/columns.h"
#include "holes/lifetime_index.h"
#include "holes/outward_index.h"
#include "holes/pairs.h"
#include "holes/shared/convoys.h"
#include "holes/wavefront_index.h"

namespace nearway {

template <class Metric>
class WaveEngine final : public Engine {
 public:
  WaveEngine(const Component& component, Use sharing)
      : terrain_(component), fund_(terrain_, sharing), pairs_(terrain_, fund_) {}

  [[nodiscard]] double distance(Place from, Place to) const override {
    return pairs_.distance(from, to);
  }
  [[nodiscard]] std::vector<Point> path(Place from, Place to) const override {
    return pairs_.path(from, to);
  }
  void invest(double repeats) const override { fund_.review(repeats); }

  [[nodiscard]] std::unique_ptr<Destinations> destinations(std::vector<Site> sites,
                                                           std::size_t rows) const override {
    // A steered search covers a small share of what one for a whole row does.
    constexpr std::size_t kFew = 16;
    const double share = static_cast<double>(std::min(sites.size(), kFew)) / kFew;
    fund_.expect(share * static_cast<double>(rows * Columns<Metric>::row_price(terrain_)));
    if (sites.size() <= kFew) return Engine::destinations(std::move(sites), rows);
    // The tangents need a short search from each column.
    const bool is_repaid = sites.size() < 64 * rows;
    return std::make_unique<Columns<Metric>>(terrain_, is_repaid ? fund_.tangents() : nullptr,
                                             std::move(sites));
  }

  /// One structure serves both modes.
  [[nodiscard]] std::unique_ptr<OnlineSearch> online_search(IndexOptions options) const override {
    return std::make_unique<WavefrontIndex<Metric>>(terrain_, options.shortcut, fund_.sharing());
  }

  [[nodiscard]] std::unique_ptr<OfflineSearch> offline_search(std::vector<Life> lives,
                                                              bool shortcut) const override {
    return std::make_unique<LifetimeIndex<Metric>>(terrain_, lives, shortcut, fund_.sharing());
  }

  void answer(const FilteredQueries& queries, ValuedSites sites, bool shortcut) const override {
    const OutwardIndex<Metric> index(
        terrain_, {std::move(sites), SplitBy::kPlace, [&] { queries.finish(0); }}, shortcut);
    Convoys<Metric>(index, queries, fund_.sharing()).answer();
  }

 private:
  Terrain<Metric> terrain_;
  TangentFund<Metric> fund_;
  Pairs<Metric> pairs_;
};

template <class Metric>
std::unique_ptr<Engine> make_holes_engine(const Component& component, const Switches& switches) {
  return std::make_unique<WaveEngine<Metric>>(component, switches[SpeedUp::kStaticMap]);
}

}  // namespace nearway
