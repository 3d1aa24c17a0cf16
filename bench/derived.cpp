// What is derived from the engines' answers: cells, and the legs and positions of tracks.

#include <fmt/format.h>

#include <algorithm>
#include <random>

#include "measure.h"
#include "meters.h"
#include "nearway/cells.h"
#include "nearway/positions.h"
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

/// A million positions on some tracks, against `Domain::path` for each of their legs.
/// A fix's time is its number in its track.
void measure_positions(std::string_view name, const Domain& domain, std::span<const Fix> fixes) {
  constexpr double kPositions = 1'000'003;  // A prime, so that steps do not fall on the fixes.
  const std::vector<Leg> legs = find_legs(domain, fixes).legs;
  double length = 0;
  for (const Leg& leg : legs) length += leg.status == Status::kOk ? leg.distance : 0;
  const auto on_new_engines = [&](auto work) {
    return [&, work] {
      const Domain fresh = with_new_engines(domain);
      return time_per(1'000'000, [&] { work(fresh); });
    };
  };
  const auto paths = on_new_engines([&](const Domain& fresh) {
    for (const Leg& leg : legs)
      std::ignore = fresh.path(fixes[leg.from].point, fixes[leg.to].point);
  });
  for (const Every every : {Every{.duration = static_cast<double>(legs.size()) / kPositions},
                            Every{.length = length / kPositions}}) {
    const auto positions =
        on_new_engines([&](const Domain& fresh) { find_positions(fresh, fixes, every, {}, {1}); });
    print_ratio(fmt::format("{}, by {}", name, every.length > 0 ? "length" : "time"),
                in_turns(positions, paths, 3), "s", "their legs' paths", 2);
  }
}

/// Tracks that go to and fro among some points, each time to one of the twenty nearest.
std::vector<Fix> roaming(std::span<const Point> points, std::size_t tracks, std::size_t legs) {
  constexpr std::size_t kChoices = 20;
  const StraightIndex index(points);
  std::mt19937_64 random(1);
  std::array<std::uint32_t, kChoices> nearest{};
  std::array<double, kChoices> squares{};
  std::vector<Fix> fixes;
  for (std::size_t track = 0; track < tracks; ++track) {
    Point at = points[track];
    for (std::size_t i = 0; i <= legs / tracks; ++i) {
      fixes.push_back({at, static_cast<std::int64_t>(track), static_cast<double>(i)});
      index.nearest(at, kChoices, nearest.data(), squares.data());
      at = points[nearest[1 + random() % (kChoices - 1)]];
    }
  }
  return fixes;
}

/// One track through all the points.
std::vector<Fix> tour(std::span<const Point> points) {
  std::vector<Fix> fixes;
  for (const Point point : points) fixes.push_back({point, 0, static_cast<double>(fixes.size())});
  return fixes;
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

void run_positions(std::size_t /*queries*/) {
  const Workload sea = islands(1'000'000);
  const auto some = [&](std::size_t count) { return std::span(sea.queries).first(count); };
  measure_positions("positions, 2,000 long legs, Aegean", sea.domain, tour(some(2001)));
  measure_positions("20,000 legs among 1,000 receivers", sea.domain,
                    roaming(sea.sites, 20, 20'000));
  const Workload land = coastal(500'000);
  measure_positions("500,000 long legs in Britain", land.domain, tour(land.queries));
  // Here the paths cost next to nothing, so these show what a position itself costs.
  measure_positions("1,000,000 short legs", sea.domain,
                    roaming(some(1'000'000), 50'000, 1'000'000));
  measure_positions("100,000 short legs", sea.domain, roaming(some(100'000), 5000, 100'000));
  measure_positions("100 long legs", sea.domain, tour(some(101)));
}

}  // namespace nearway::bench
