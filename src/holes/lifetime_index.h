// The offline index of a component with holes.
#pragma once

#include <array>
#include <bit>
#include <cmath>
#include <utility>

#include "base/per_thread.h"
#include "base/shared_cache.h"
#include "holes/shared/convoys.h"
#include "holes/wavefront_index.h"

namespace nearway {

/// A lifetime is a pair of values to filter by. Where enough queries share a time to repay it,
/// they get a wavefront of their own.
template <class Metric>
class LifetimeIndex final : public OfflineSearch {
 public:
  LifetimeIndex(const Terrain<Metric>& terrain, const std::vector<Life>& lives, bool shortcut,
                Use sharing)
      : terrain_(terrain),
        shortcut_(shortcut),
        sharing_(sharing),
        index_(terrain, tree_of(lives), shortcut),
        smallest_crowd_(32 + (terrain.mesh().edges() + lives.size()) / 256) {}

  void search(Place query, Moment moment, Collector<Neighbor>& found) const override {
    const std::array<Range, 2> filter = live_at(moment.time);
    if (moment.time == kInfinity) return;
    if (moment.crowd < smallest_crowd_) {
      typename OutwardIndex<Metric>::Hint hint;
      index_.search(query, filter, found, hint);
      return;
    }
    auto& [time, wavefront] = latest_.local();
    if (!wavefront || time != moment.time) {
      wavefront.reset();
      wavefront = searches_.get(std::bit_cast<std::uint64_t>(time = moment.time), false, [&] {
        return WavefrontIndex<Metric>(terrain_, shortcut_, sharing_, admitted(filter));
      });
    }
    wavefront->search(query, 0, found);
  }

  [[nodiscard]] bool gathers(Moment moment) const override {
    return moment.crowd < smallest_crowd_ && moment.time < kInfinity;
  }
  void answer(const FilteredQueries& queries) const override {
    Convoys<Metric>(index_, queries, sharing_).answer();
  }

 private:
  /// The lives are in the order of their ids.
  static ValueTree<Metric> tree_of(const std::vector<Life>& lives) {
    ValuedSites all{{1, 1}, [&](SiteId id, std::size_t kind) {
                      const Life& life = *std::ranges::lower_bound(
                          lives, id, {}, [](const Life& each) { return each.site.id; });
                      return kind == 0 ? life.born : life.died;
                    }};
    for (const Life& life : lives) all.sites.push_back(life.site);
    return {std::move(all), SplitBy::kPlace};
  }

  [[nodiscard]] std::vector<Site> admitted(Filter filter) const {
    const ValueTree<Metric>& tree = index_.sites().tree();
    std::vector<Site> sites;
    tree.walk_near(
        {}, filter, [](double /*square*/) { return true; },
        [&](auto id) {
          if (tree.is_leaf(id))
            tree.for_each_admitted(id, filter,
                                   [&](std::uint32_t at) { sites.push_back(tree.sites()[at]); });
          return true;
        });
    return sites;
  }

  const Terrain<Metric>& terrain_;
  bool shortcut_;
  Use sharing_;
  OutwardIndex<Metric> index_;
  std::size_t smallest_crowd_;
  mutable SharedCache<WavefrontIndex<Metric>> searches_;
  mutable PerThread<std::pair<double, std::shared_ptr<const WavefrontIndex<Metric>>>> latest_;
};

}  // namespace nearway
