// The one query path of a simple polygon: the shortcut, and the forests where it gives up.
#pragma once

#include "base/thread_own.h"
#include "simple/forest_search.h"
#include "simple/shortcut.h"

namespace nearway {

template <class Metric>
struct SetSearch {
  const SimplePolygon<Metric>& polygon;
  bool tries_shortcut;

  /// Offers the wanted sites of all the sets to a collector that has just been started.
  void operator()(SiteSets<Metric> sets, Place query, Clock now, Collector<Neighbor>& found) const {
    thread_local auto& shortcut = thread_own<Shortcut<Metric>>();
    thread_local auto& forests = thread_own<ForestSearch<Metric>>();
    if (tries_shortcut && shortcut.run(polygon, sets, query, found)) return;
    forests.run(polygon, sets, query, now, found);
  }
};

}  // namespace nearway
