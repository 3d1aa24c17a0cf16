#include "measure.h"

#include <algorithm>
#include <map>
#include <memory>
#include <numeric>
#include <optional>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

#include "api/domain_impl.h"
#include "geometry/lonlat.h"
#include "meters.h"
#include "nearway/analogs.h"
#include "nearway/offline_index.h"
#include "support/random.h"

namespace nearway::bench {
namespace {

Costs both_ways(double floor, auto cost) {
  return {floor, cost(IndexOptions{.shortcut = true}), cost(IndexOptions{.shortcut = false})};
}

void run_batch(const Index& index, const Workload& workload, std::size_t k = 1) {
  std::ignore = index.query(workload.queries, {.k = k}, {.threads = 1});
}

}  // namespace

Domain with_new_engines(const Domain& domain, std::optional<Switches> switches) {
  const std::shared_ptr<const Atlas> atlas(std::make_shared<Domain>(domain),
                                           &domain.impl().atlas());
  return Domain(std::make_shared<Domain::Impl>(atlas, domain.info().lonlat,
                                               switches.value_or(domain.impl().switches())));
}

double floor_time(const Workload& workload) {
  const StraightIndex index(workload.sites);
  return typical(
      [&] { return time_per(workload.queries.size(), [&] { index.query(workload.queries, 1); }); });
}

double query_time(const Workload& workload, IndexOptions options, std::size_t k) {
  const Index index(with_new_engines(workload.domain), workload.sites, options);
  return time_per(workload.queries.size(), [&] { run_batch(index, workload, k); });
}

Ratio query_ratio(const std::string& name, const Workload& workload) {
  static std::map<std::string, Ratio> known;
  if (!known.contains(name)) {
    const StraightIndex index(workload.sites);
    const auto floor = [&] {
      return time_per(workload.queries.size(), [&] { index.query(workload.queries, 1); });
    };
    known[name] = in_turns([&] { return query_time(workload); }, floor, 9);
  }
  return known[name];
}

double churn_time(const Workload& workload, IndexOptions options) {
  Index index(with_new_engines(workload.domain), workload.sites, options);
  std::vector<SiteId> live(workload.sites.size());
  std::iota(live.begin(), live.end(), 0);
  testing::Random random(6);
  return time_per(3 * workload.queries.size(), [&] {
    for (std::size_t i = 0; i < workload.queries.size(); ++i) {
      const SiteId added = index.insert(workload.arrivals[i]);
      index.remove(std::exchange(live[random.index(live.size())], added));
      std::ignore = index.nearest(workload.queries[i]);
    }
  });
}

void match_warmer(const Domain& ocean, std::span<const Point> places, double by) {
  testing::Random random(1);
  std::vector<double> past;
  std::vector<double> present;
  for (const auto [x, y] : places) {
    past.push_back(28 * std::pow(std::cos(y * kDegree), 2) +
                   2 * std::sin(2 * x * kDegree) * std::cos(y / 20) + random.uniform(-0.1, 0.1));
    present.push_back(past.back() + by);
  }
  std::ignore = find_analogs(ocean, places, places, {{past, present, 0.25}});
}

Costs query_times(const Workload& workload) {
  return both_ways(floor_time(workload),
                   [&](IndexOptions options) { return query_time(workload, options); });
}

Costs churn_times(const Workload& workload) {
  return both_ways(floor_time(workload),
                   [&](IndexOptions options) { return churn_time(workload, options); });
}

Costs life_time(const Workload& workload, Kind kind) {
  const std::size_t alive = workload.sites.size();
  std::vector<Point> sites = workload.sites;
  if (kind != Kind::kInsertOnly) {
    sites.insert(sites.end(), workload.arrivals.begin(),
                 workload.arrivals.begin() + std::ssize(sites));
  }
  const auto live = [&](const Domain& domain, IndexOptions options,
                        std::span<const Point> queries) {
    if (kind == Kind::kOffline) {
      std::vector<double> born(sites.size());
      std::vector<double> died(sites.size());
      std::iota(born.begin(), born.end(), 0);
      std::iota(died.begin(), died.end(), alive);
      const OfflineIndex index(domain, sites, born, died, {options.shortcut});
      std::ignore = index.query(queries, born, {}, {.threads = 1});
      return;
    }
    options.mode = kind == Kind::kDynamic ? Mode::kDynamic : Mode::kInsertOnly;
    Index index(domain, {}, options);
    for (std::size_t i = 0; i < sites.size(); ++i) {
      const SiteId added = index.insert(sites[i]);
      if (i >= alive) index.remove(added - static_cast<SiteId>(alive));
      std::ignore = index.nearest(queries[i]);
    }
  };
  // Short lives are repeated, on new queries.
  const std::size_t lives = std::clamp<std::size_t>(workload.queries.size() / sites.size(), 1, 10);
  return both_ways(floor_time(workload), [&](IndexOptions options) {
    const Domain domain = with_new_engines(workload.domain);
    return time_per(lives * (3 * sites.size() - alive), [&] {
      for (std::size_t life = 0; life < lives; ++life) {
        live(domain, options,
             std::span(workload.queries).subspan(life * sites.size(), sites.size()));
      }
    });
  });
}

Costs memory(const Workload& workload) {
  const auto held_by = [&](auto make) {
    const double before = heap_in_use();
    const auto index = make();
    return (heap_in_use() - before) / static_cast<double>(workload.sites.size());
  };
  // nanoflann leaves the coordinates with its caller.
  const double floor = sizeof(Point) + held_by([&] { return StraightIndex(workload.sites); });
  return both_ways(floor, [&](IndexOptions options) {
    return held_by([&] {
      Index index(workload.domain, workload.sites, options);
      run_batch(index, workload);
      return index;
    });
  });
}

}  // namespace nearway::bench
