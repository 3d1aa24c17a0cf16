// With its site's number as a sample's value, the nearest in a range of sites is an analog. Once it
// is found, the ranges on either side of it are searched in the next round.
#include "shapes/ranks.h"

#include <algorithm>
#include <utility>

#include "api/answers.h"
#include "nearway/analogs.h"
#include "search/site.h"

namespace nearway::shapes {
namespace {

struct Task {
  std::size_t query = 0;
  Range sites;
};

/// The nearest sample among a range of sites.
struct Ranked : Approach {
  Range sites;  ///< That range, or none once the ranges on either side are searched.
};

}  // namespace

std::vector<std::vector<Approach>> nearest_samples(const Domain& domain, const Samples& samples,
                                                   std::span<const Point> queries, Wanted wanted,
                                                   bool shortcut, const Batch& batch) {
  std::vector<std::vector<Ranked>> lists(queries.size());
  std::vector<Task> tasks;
  if (!samples.sites.empty()) {
    const Range all{0, std::ranges::max(samples.sites)};
    for (std::size_t i = 0; i < queries.size(); ++i) tasks.push_back({i, all});
  }
  for (std::size_t results = 0; !tasks.empty(); check_results(results, limits::kResults)) {
    std::vector<double> middles;
    std::vector<double> halves;
    for (const auto& [query, sites] : tasks) {
      middles.push_back((sites.low + sites.high) / 2);
      halves.push_back((sites.high - sites.low) / 2);
    }
    const Analogs found(domain,
                        {tasks.size(), [&](std::size_t i) { return queries[tasks[i].query]; }},
                        {samples.points.size(), [&](std::size_t i) { return samples.points[i]; }},
                        {{middles, samples.sites, 0, halves}},
                        {.max_distance = wanted.max_distance, .shortcut = shortcut}, batch);
    for (std::size_t i = 0; i < tasks.size(); ++i) {
      const Analog analog = found[i];
      if (analog.status != Analog::Status::kOk) continue;
      const auto at = static_cast<std::size_t>(analog.place);
      lists[tasks[i].query].push_back(
          {{static_cast<SiteId>(samples.sites[at]), analog.distance, samples.points[at]},
           tasks[i].sites});
      ++results;
    }
    tasks.clear();
    for (std::size_t query = 0; query < lists.size(); ++query) {
      std::vector<Ranked>& list = lists[query];
      std::ranges::stable_sort(list, {}, &Ranked::distance);
      list.resize(std::min(list.size(), wanted.k));
      for (Ranked& item : std::span(list).first(std::min(list.size(), wanted.k - 1))) {
        const auto [low, high] = std::exchange(item.sites, Range::none());
        const auto site = static_cast<double>(item.site);
        if (low < site) tasks.push_back({query, {low, site - 1}});
        if (site < high) tasks.push_back({query, {site + 1, high}});
      }
    }
  }
  std::vector<std::vector<Approach>> nearest;
  for (const std::vector<Ranked>& list : lists) nearest.emplace_back(list.begin(), list.end());
  return nearest;
}

}  // namespace nearway::shapes
