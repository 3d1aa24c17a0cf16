// The one query path of a simple polygon: the shortcut, and the forests where that gives up.
#pragma once

#include <algorithm>
#include <span>

#include "base/pool.h"
#include "search/backoff.h"
#include "simple/candidate_cache.h"
#include "simple/forest_search.h"

namespace nearway {

/// Each index has one, which owns the scratch of all the index's queries.
template <class Metric>
class SetSearch {
 public:
  /// `shortcut` is the user's option. The polygon must outlive the search.
  SetSearch(const SimplePolygon<Metric>& polygon, bool shortcut)
      : polygon_(polygon), tries_shortcut_(shortcut && is_on(SpeedUp::kShortcut)) {}

  [[nodiscard]] const SimplePolygon<Metric>& polygon() const { return polygon_; }
  [[nodiscard]] bool tries_shortcut() const { return tries_shortcut_; }

  /// Offers the wanted sites of all the sets to a collector that has just been started.
  void operator()(SiteSets<Metric> sets, Place query, Clock now, Collector<Neighbor>& found) const {
    const auto scratch = scratch_.borrow();
    if (tries_shortcut_ && scratch->shortcut.run(polygon_, sets, query, found)) return;
    scratch->forests.start(polygon_, query, now, found.limit(), found);
    by_forests(*scratch, sets, query, found);
  }

  /// As `OnlineSearch::search_each`.
  void each(SiteSets<Metric> sets, std::span<const Place> queries, double max_distance, Clock now,
            std::span<Neighbor> nearest) const {
    const auto scratch = scratch_.borrow();
    CandidateCache<Metric> cache(polygon_, sets, scratch->shortcut);
    Backoff backoff;
    double last = max_distance;
    collect_each(queries, max_distance, nearest, [&](Place query, Collector<Neighbor>& found) {
      if (!is_on(SpeedUp::kBackoff)) backoff = {};
      if (tries_shortcut_ && backoff.attempt([&] { return cache.run(query, found); })) return;
      // Where the shortcut sat out, the last query's distance is the best guess of this one's.
      const double expected = tries_shortcut_ && !found.is_full() ? last : found.limit();
      scratch->forests.start(polygon_, query, now, expected, found);
      by_forests(*scratch, sets, query, found);
      last = found.limit();
    });
  }

 private:
  struct Scratch {
    Shortcut<Metric> shortcut;
    ForestSearch<Metric> forests;
  };

  [[nodiscard]] bool is_on(SpeedUp speed_up) const { return polygon_.switches().is_on(speed_up); }

  /// Runs a forest search that has been started. The largest set most likely holds the nearest
  /// site. With that site to beat, the shortcut settles most other sets, whose forests are then not
  /// built.
  void by_forests(Scratch& scratch, SiteSets<Metric> sets, Place query,
                  Collector<Neighbor>& found) const {
    if (!tries_shortcut_ || found.wanted().k > 1 || sets.size() < 2 ||
        !is_on(SpeedUp::kLargestSetFirst))
      return scratch.forests.search(sets);
    const auto largest = std::ranges::max_element(sets, {}, &SiteSet<Metric>::size);
    scratch.forests.search({largest, 1});
    for (auto other = sets.begin(); other != sets.end(); ++other) {
      if (other != largest && !scratch.shortcut.run_against(polygon_, {other, 1}, query, found))
        scratch.forests.search({other, 1});
    }
  }

  const SimplePolygon<Metric>& polygon_;
  bool tries_shortcut_;
  Pool<Scratch> scratch_;
};

}  // namespace nearway
