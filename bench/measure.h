// What one operation costs on a workload. Times are microseconds of processor time.
#pragma once

#include <cstddef>

#include "workloads.h"

namespace nearway::bench {

struct Costs {
  double floor = 0;  ///< nanoflann on the same points, which ignores the boundary.
  double with_shortcut = 0;
  double without_shortcut = 0;
};

/// Per query of one batch on a new index, so that whatever it builds on demand is counted.
Costs query_time(const Workload& workload, std::size_t k = 1);

/// Per call, when an insertion, a removal of a random site and a query take turns.
/// The floor is a query of the unchanging sites.
Costs churn_time(const Workload& workload);

/// Per call, over the whole life of an index: it starts empty, and a query follows each of the
/// workload's sites. Except in the insert-only mode, as many arrivals then each replace the oldest
/// site, again with a query after each. The floor is a query of the sites.
enum class Kind { kDynamic, kInsertOnly, kOffline };
Costs life_time(const Workload& workload, Kind kind);

/// Per distance from one query to the next. The floor is a query.
Costs distance_time(const Workload& workload);

/// Per site.
Costs build_time(const Workload& workload);

/// The heap that an index holds after it has answered the queries, in bytes per site.
Costs memory(const Workload& workload);

}  // namespace nearway::bench
