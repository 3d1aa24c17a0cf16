// The nearest sites that a filter admits, in a simple polygon.
//
// A tree over the values breaks the admitted sites into O(n^(1 - 1/d)) nodes, for d values, and
// each node builds a set of sites when a query first needs it. A set costs nothing in m, which is
// what makes this affordable. All queries go through the tree together, a few levels at a time, so
// each set is built once, and those that are held at a time have O(n) sites.
//
// Values that vary smoothly in space rarely get that far: a tree over the places, which skips by
// value too, goes first as the shortcut.
#pragma once

#include <array>
#include <vector>

#include "base/batches.h"
#include "base/thread_own.h"
#include "simple/set_search.h"
#include "simple/straight_order.h"

namespace nearway {

template <class Metric>
class ValueTreeIndex {
 public:
  ValueTreeIndex(SetSearch<Metric> search, const FilteredQueries& queries)
      : search_(search), queries_(queries), wanted_(queries.wanted()) {}

  void answer(const ValuedSites& sites) const {
    const std::vector<std::size_t> open = left_by_shortcut(sites);
    if (open.empty()) return;
    const ValueTree<Metric> tree(sites, SplitBy::kValue);
    for (std::size_t largest = sites.sites.size(); largest > 0;) {
      Levels levels{tree, largest, largest < kShrinkage * kSmallestSet ? 0 : largest / kShrinkage};
      parallel_for_chunks(open.size(), kChunkSize, [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i) search(levels, open[i]);
        queries_.finish(levels.next_largest == 0 ? end - begin : 0);
      });
      largest = levels.next_largest;
    }
  }

 private:
  static constexpr std::size_t kMostSteps = 512;
  static constexpr std::size_t kStepsPerSite = 16;
  /// Two levels at a time.
  static constexpr std::size_t kShrinkage = 4;
  static constexpr std::size_t kSmallestSet = 16;

  /// The nodes of at most `largest` sites, and more than `next_largest`.
  struct Levels {
    const ValueTree<Metric>& tree;
    std::size_t largest;
    std::size_t next_largest;
    std::vector<Lazy<SiteSet<Metric>>> sets = std::vector<Lazy<SiteSet<Metric>>>(tree.nodes());
  };

  static StraightOrder<Metric>& order() {
    thread_local auto& order = thread_own<StraightOrder<Metric>>();
    return order;
  }

  using Nearest = std::span<Neighbor>;

  [[nodiscard]] bool wants(Nearest nearest, double distance) const {
    return distance < nearest.back().distance && distance <= wanted_.max_distance;
  }

  /// The shortcut may have found it already.
  void offer(Nearest nearest, Neighbor found) const {
    if (!wants(nearest, found.distance) ||
        std::ranges::count(nearest, found.site, &Neighbor::site) > 0)
      return;
    const auto place = std::ranges::upper_bound(nearest, found.distance, {}, &Neighbor::distance);
    std::move_backward(place, nearest.end() - 1, nearest.end());
    *place = found;
  }

  void measure(const Site& site, Place query, Nearest nearest) const {
    offer(nearest, {site.id, search_.polygon.distance(site.place, query)});
  }

  [[nodiscard]] std::vector<std::size_t> left_by_shortcut(const ValuedSites& sites) const {
    std::vector<std::uint8_t> is_settled(queries_.size());
    if (search_.tries_shortcut) {
      const ValueTree<Metric> tree(sites, SplitBy::kPlace);
      parallel_for_chunks(queries_.size(), kChunkSize, [&](std::size_t begin, std::size_t end) {
        std::size_t settled = 0;
        for (std::size_t i = begin; i < end; ++i) settled += is_settled[i] = shortcut(tree, i);
        queries_.finish(settled);
      });
    }
    std::vector<std::size_t> open;
    for (std::size_t i = 0; i < is_settled.size(); ++i) {
      if (is_settled[i] == 0) open.push_back(i);
    }
    return open;
  }

  [[nodiscard]] bool shortcut(const ValueTree<Metric>& tree, std::size_t query) const {
    const Place place = queries_.place(query);
    const Nearest nearest = queries_.nearest(query);
    order().start(tree, place.point, queries_.filter(query));
    for (std::size_t steps = 0; wants(nearest, order().distance()); ++steps) {
      if (steps > kMostSteps + 2 * kStepsPerSite * (wanted_.k - 1)) return false;
      if (const Site* site = order().step()) {
        measure(*site, place, nearest);
        steps += kStepsPerSite;
      }
    }
    return true;
  }

  void search(const Levels& levels, std::size_t query) const {
    const Place place = queries_.place(query);
    const Filter filter = queries_.filter(query);
    const Nearest nearest = queries_.nearest(query);
    for (order().start(levels.tree, place.point, filter); wants(nearest, order().distance());) {
      const auto item = order().pop();
      if (item.is_site) {
        measure(levels.tree.sites()[item.index], place, nearest);
        continue;
      }
      const std::span<const Site> sites = levels.tree.sites(item.index);
      if (sites.size() <= levels.next_largest) continue;
      if (!admits_all(filter, levels.tree.ranges(item.index))) {
        order().open(item.index);
      } else if (sites.size() <= levels.largest) {
        const auto build = [&] {
          return SiteSet<Metric>(search_.polygon, {sites.begin(), sites.end()});
        };
        search_set(levels.sets[item.index].get(build), place, nearest);
      }
    }
  }

  void search_set(const SiteSet<Metric>& set, Place query, Nearest nearest) const {
    thread_local auto& nearer = thread_own<Collector<Neighbor>>();
    nearer.start({wanted_.k, std::min(nearest.back().distance, wanted_.max_distance)});
    search_(std::array{&set}, query, 0, nearer);
    for (const Neighbor& found : nearer.finish()) offer(nearest, found);
  }

  SetSearch<Metric> search_;
  const FilteredQueries& queries_;
  Wanted wanted_;
};

}  // namespace nearway
