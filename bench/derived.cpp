// What is derived from the engines' answers: cells, and the legs of tracks.

#include <fmt/format.h>

#include <algorithm>
#include <random>

#include "measure.h"
#include "meters.h"
#include "nearway/cells.h"
#include "nearway/legs.h"
#include "parts.h"
#include "ratio.h"
#include "workloads.h"

namespace nearway::bench {
namespace {

constexpr std::size_t kFewSites = 1000;

/// In milliseconds, on a new index.
double cells_time(const Domain& domain, std::span<const Point> sites) {
  const Index index(with_new_engines(domain), sites, {.threads = 1});
  return time_per(1000, [&] { std::ignore = find_cells(index, {}, {.threads = 1}); });
}

void measure_cells(std::string_view name, const Workload& workload) {
  const std::vector<Polygon> outline = workload.domain.outline();
  const auto few = std::span(workload.queries).first(kFewSites);
  const auto build = [&] {
    return time_per(
        1000, [&] { const Index index(Domain(outline, {.threads = 1}), few, {.threads = 1}); });
  };
  const Ratio ratio = in_turns([&] { return cells_time(workload.domain, few); }, build, 3);
  print_ratio(fmt::format("cells, {}, 1,000 sites", name), ratio, "ms",
              "building the domain and the index", 10);
  print_ratio(fmt::format("cells, {}, 100,000 sites", name),
              {cells_time(workload.domain, workload.queries), ratio.cost}, "ms", "1,000 sites",
              100);
}

}  // namespace

void run_cells(std::size_t /*queries*/) {
  measure_cells("Britain", spread(100 * kFewSites));
  measure_cells("the Aegean", gulf(100 * kFewSites));
}

void run_legs(std::size_t queries) {
  constexpr std::int64_t kTracks = 100;
  const Workload workload = islands(kTracks);
  // Random walks from the coasts, in steps of about a kilometre, with their fixes shuffled.
  std::mt19937_64 random(1);
  std::normal_distribution<double> step(0, 1000);
  std::vector<Fix> fixes;
  std::vector<Point> from;
  std::vector<Point> to;
  for (std::int64_t track = 0; track < kTracks; ++track) {
    fixes.push_back({workload.queries[track], track, 0});
    while (from.size() < (track + 1) * (queries / 5) / kTracks) {
      const Fix last = fixes.back();
      const Point next{last.point.x + step(random), last.point.y + step(random)};
      if (!workload.domain.contains(next)) continue;
      fixes.push_back({next, track, last.time + 1});
      from.push_back(last.point);
      to.push_back(next);
    }
  }
  std::ranges::shuffle(fixes, random);
  const auto on_new_domain = [&](auto work) {
    return [&, work] {
      const Domain domain(workload.domain.outline());
      return time_per(from.size(), [&] { work(domain); });
    };
  };
  print_ratio(
      fmt::format("legs, {} short ones among islands", from.size()),
      in_turns(
          on_new_domain([&](const Domain& sea) { std::ignore = find_legs(sea, fixes, {}, {1}); }),
          on_new_domain([&](const Domain& sea) { std::ignore = sea.distances(from, to, {1}); }), 3),
      "µs", "the same pairs", 2);
}

}  // namespace nearway::bench
