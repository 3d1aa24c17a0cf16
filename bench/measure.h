// What one operation costs on a workload. Times are microseconds of processor time. Each starts
// from new engines, as a user's first run does.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>

#include "nearway/index.h"
#include "ratio.h"
#include "search/switches.h"
#include "workloads.h"

namespace nearway::bench {

struct Costs {
  double floor = 0;  ///< nanoflann on the same points, which ignores the boundary.
  double with_shortcut = 0;
  double without_shortcut = 0;
};

/// The same domain as it was when it had just been built: it shares the mesh, and none of the
/// trees, graphs and landmarks that queries have made the engines build. It keeps its switches,
/// unless others are given.
Domain with_new_engines(const Domain& domain, std::optional<Switches> switches = {});

/// Per query, by nanoflann.
double floor_time(const Workload& workload);

/// Per query of one batch on a new index, so that whatever it builds on demand is counted.
double query_time(const Workload& workload, IndexOptions options = {}, std::size_t k = 1);

/// `query_time` over the floor, in turns. Each name is measured once in a run, so that all parts
/// give a workload the same figure.
Ratio query_ratio(const std::string& name, const Workload& workload);

/// Per call, when an insertion, a removal of a random site and a query take turns.
double churn_time(const Workload& workload, IndexOptions options = {});

/// Finds the analogs of places at sea, in a modelled climate that has warmed by so many degrees.
void match_warmer(const Domain& ocean, std::span<const Point> places, double by);

Costs query_times(const Workload& workload);
Costs churn_times(const Workload& workload);

/// Per call, over the whole life of an index: it starts empty, and a query follows each of the
/// workload's sites. Except in the insert-only mode, as many arrivals then each replace the oldest
/// site, again with a query after each. The floor is a query of the sites.
enum class Kind { kDynamic, kInsertOnly, kOffline };
Costs life_time(const Workload& workload, Kind kind);

/// The heap that an index holds after it has answered the queries, in bytes per site.
Costs memory(const Workload& workload);

}  // namespace nearway::bench
