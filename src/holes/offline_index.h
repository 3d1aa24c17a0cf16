// The nearest sites of an index whose sites' lifetimes are known in advance:
//
//   many queries at one time   an `OnlineIndex` of the sites that are alive then
//   any other                  a filtered search, in which a lifetime is a pair of values
#pragma once

#include <array>
#include <bit>
#include <memory>
#include <utility>

#include "base/shared_cache.h"
#include "holes/batch/query_clusters.h"
#include "holes/online_index.h"

namespace nearway {

template <class Metric>
class LifetimeIndex final : public OfflineSearch {
 public:
  LifetimeIndex(const SearchSpace<Metric>& space, const std::vector<Life>& lives, bool shortcut)
      : space_(space), shortcut_(shortcut), sites_(space, tree_of(lives)) {}

  void search(Place query, Moment moment, Collector<Neighbor>& found) const override {
    if (moment.time == kInfinity) return;
    if (!gathers(moment)) return index_at(moment.time).search(query, moment.queries, found);
    const std::array<Range, 2> filter = live_at(moment.time);
    FilteredSearch<Metric>(space_, sites_, shortcut_).run(query, filter, found);
  }

  [[nodiscard]] std::optional<NeighborLists> search_together(std::span<const Place> queries,
                                                             Moment moment,
                                                             Wanted wanted) const override {
    if (moment.time == kInfinity) return std::nullopt;
    const std::array<Range, 2> filter = live_at(moment.time);
    if (!space_.policy.tries_waves(sites_.tree().admitted(filter).size(), queries.size(), wanted.k))
      return std::nullopt;
    return index_at(moment.time).search_together(queries, wanted);
  }

  [[nodiscard]] bool gathers(Moment moment) const override {
    return moment.time < kInfinity &&
           !space_.policy.builds_index_for(moment.queries, sites_.tree().sites().size());
  }
  void answer(const FilteredQueries& queries) const override {
    QueryClusters<Metric>(space_, sites_, shortcut_, queries).answer();
  }

 private:
  /// Valid until this thread asks for another time's.
  const OnlineIndex<Metric>& index_at(double now) const {
    auto& [time, index] = latest_.local();
    if (!index || time != now) {
      index.reset();
      index = indexes_.get(std::bit_cast<std::uint64_t>(time = now), false, [&] {
        const std::array<Range, 2> filter = live_at(now);
        return OnlineIndex<Metric>(space_, shortcut_, sites_.tree().admitted(filter));
      });
    }
    return *index;
  }

  static ValueTree<Metric> tree_of(const std::vector<Life>& lives) {
    const auto id_of = [](const Life& life) { return life.site.id; };
    NEARWAY_ASSERT(std::ranges::is_sorted(lives, {}, id_of));
    ValuedSites all{{0, 0}, [&](SiteId id, std::size_t kind) {
                      const Life& life = *std::ranges::lower_bound(lives, id, {}, id_of);
                      return kind == 0 ? life.born : life.died;
                    }};
    for (const Life& life : lives) all.sites.push_back(life.site);
    return {std::move(all), SplitBy::kPlace};
  }

  const SearchSpace<Metric>& space_;
  bool shortcut_;
  ValuedLocator<Metric> sites_;
  /// The indexes of single times. One lasts while it is some thread's latest.
  mutable SharedCache<OnlineIndex<Metric>> indexes_;
  mutable PerThread<std::pair<double, std::shared_ptr<const OnlineIndex<Metric>>>> latest_;
};

}  // namespace nearway
