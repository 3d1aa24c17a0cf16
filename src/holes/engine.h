// The engine for holes: which part serves which call. Each metric is compiled in a file of its own
// in `engines/`, since each takes long.
#pragma once

#include <memory>
#include <utility>

#include "holes/matrix.h"
#include "holes/offline_index.h"
#include "holes/online_index.h"
#include "holes/pairs.h"

namespace nearway {

template <class Metric>
class HolesEngine final : public Engine {
 public:
  HolesEngine(const Component& component, const Switches& switches) : space_(component, switches) {}

  [[nodiscard]] double distance(Place from, Place to) const override {
    return pairs_.measure(from, to).distance;
  }
  [[nodiscard]] std::vector<Point> path(Place from, Place to) const override {
    return pairs_.path(from, to);
  }
  void review_pairs(double repeats) const override { graph_.review(repeats); }

  void measure(const Matrix& matrix) const override {
    MatrixRows<Metric>(space_, graph_, matrix).measure();
  }

  /// One structure serves both the dynamic and the insert-only mode.
  [[nodiscard]] std::unique_ptr<OnlineSearch> online_search(IndexOptions options) const override {
    return std::make_unique<OnlineIndex<Metric>>(space_, options.shortcut);
  }

  [[nodiscard]] std::unique_ptr<OfflineSearch> offline_search(std::vector<Life> lives,
                                                              bool shortcut) const override {
    return std::make_unique<LifetimeIndex<Metric>>(space_, lives, shortcut);
  }

  void answer(const FilteredQueries& queries, ValuedSites sites, bool shortcut) const override {
    const ValuedLocator<Metric> located(space_, {std::move(sites), SplitBy::kPlace});
    QueryClusters<Metric>(space_, located, shortcut, queries).answer();
  }

 private:
  SearchSpace<Metric> space_;
  LazyGraph<Metric> graph_{space_};
  Pairs<Metric> pairs_{space_, graph_};
};

template <class Metric>
std::unique_ptr<Engine> make_holes_engine(const Component& component, const Switches& switches) {
  return std::make_unique<HolesEngine<Metric>>(component, switches);
}

}  // namespace nearway
