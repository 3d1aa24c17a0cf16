// The nearest sites of many queries, by one search from each site to all the queries. Where sites
// are few, that costs far less than a search from each query.
#pragma once

#include <algorithm>
#include <mutex>
#include <optional>
#include <span>
#include <vector>

#include "base/limits.h"
#include "base/threads.h"
#include "holes/cone_search/columns.h"
#include "search/engine.h"

namespace nearway {

/// `admits(query, position)` says whether a query may have the site at that position. None if the
/// first wave shows that all would take more than `most_steps`.
template <class Metric>
std::optional<NeighborLists> by_site_waves(const SearchSpace<Metric>& space,
                                           std::span<const Site> sites,
                                           std::span<const Place> queries, Wanted wanted,
                                           double most_steps, auto admits) {
  const std::size_t budget =
      space.policy.wave_steps(sites.size(), queries.size(), wanted, most_steps);
  if (budget == 0) return std::nullopt;
  const Columns<Metric> columns(space, queries);
  const Pool<Row> rows;
  // Each list is a heap, in an order with no ties, so it does not matter which wave comes first.
  const auto order = [](const Neighbor& own) { return std::pair(own.distance, own.site); };
  NeighborLists lists(queries.size());
  std::mutex mutex;
  const auto send_wave = [&](std::size_t position, std::size_t steps) {
    const auto row = rows.borrow();
    auto goal = columns.goal(*row, 0, wanted.max_distance);
    if (!search_from(space, sites[position].place, goal, steps)) return false;
    stop_point(row->reached.size());
    const std::scoped_lock lock(mutex);
    for (const std::uint32_t query : row->reached) {
      const Neighbor found{sites[position].id, row->distances[query]};
      std::vector<Neighbor>& list = lists[query];
      const bool is_full = list.size() == wanted.k;
      if (found.distance > wanted.max_distance || (is_full && order(list[0]) < order(found)) ||
          !admits(query, position))
        continue;
      if (is_full) std::ranges::pop_heap(list, {}, order);
      is_full ? list.back() = found : list.emplace_back(found);
      std::ranges::push_heap(list, {}, order);
    }
    return true;
  };
  if (!send_wave(0, budget)) {
    give_up(GiveUp::kSiteWaveSteps);
    return std::nullopt;
  }
  parallel_for(sites.size() - 1, 1, [&](std::size_t i) { send_wave(i + 1, kNoLimit); });
  for (std::vector<Neighbor>& list : lists) {
    stop_point(list.size());
    std::ranges::sort_heap(list, {}, order);
  }
  return lists;
}

/// What some queries would cost in all, as a few of them show. `steps_of(query)` tries one.
double sampled_steps(std::size_t queries, auto steps_of) {
  const std::size_t count = Policy::sample_size(queries);
  double sum = 0;
  for (std::size_t i = 0; i < count; ++i) sum += steps_of((2 * i + 1) * queries / (2 * count));
  return sum * static_cast<double>(queries) / static_cast<double>(count);
}

}  // namespace nearway
