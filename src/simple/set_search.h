// The one query path of a simple polygon: the shortcut, and the forests where it gives up.
#pragma once

#include <algorithm>

#include "base/thread_own.h"
#include "simple/forest_search.h"
#include "simple/trail.h"

namespace nearway {

template <class Metric>
struct SetSearch {
  const SimplePolygon<Metric>& polygon;
  bool tries_shortcut;

  /// Offers the wanted sites of all the sets to a collector that has just been started.
  void operator()(SiteSets<Metric> sets, Place query, Clock now, Collector<Neighbor>& found) const {
    if (tries_shortcut && shortcut().run(polygon, sets, query, found)) return;
    by_forests(sets, query, now, found.limit(), found);
  }

  /// As `OnlineSearch::search_each`.
  void each(SiteSets<Metric> sets, std::span<const Place> queries, double max_distance, Clock now,
            std::span<Neighbor> nearest) const {
    Trail<Metric> trail(polygon, sets, shortcut());
    double last = max_distance;
    collect_each(queries, max_distance, nearest, [&](Place query, Collector<Neighbor>& found) {
      if (tries_shortcut && trail.run(query, found)) return;
      // Where the shortcut sat out, the last answer is the best guess of this one.
      const double reach = tries_shortcut && !found.is_full() ? last : found.limit();
      by_forests(sets, query, now, reach, found);
      last = found.limit();
    });
  }

 private:
  /// The largest set most likely holds the nearest site. Against that, the shortcut settles most of
  /// the others, whose forests then need never be built.
  void by_forests(SiteSets<Metric> sets, Place query, Clock now, double reach,
                  Collector<Neighbor>& found) const {
    forests().start(polygon, query, now, reach, found);
    if (!tries_shortcut || found.wanted().k > 1 || sets.size() < 2) return forests().search(sets);
    const auto largest = std::ranges::max_element(sets, {}, &SiteSet<Metric>::size);
    forests().search({largest, 1});
    for (auto other = sets.begin(); other != sets.end(); ++other) {
      if (other != largest && !shortcut().run_against(polygon, {other, 1}, query, found)) {
        forests().search({other, 1});
      }
    }
  }

  static Shortcut<Metric>& shortcut() {
    thread_local auto& own = thread_own<Shortcut<Metric>>();
    return own;
  }

  static ForestSearch<Metric>& forests() {
    thread_local auto& own = thread_own<ForestSearch<Metric>>();
    return own;
  }
};

}  // namespace nearway
