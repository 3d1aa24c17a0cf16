// Runs the named benchmarks, or all of them, and prints one table.

#include <fmt/core.h>
#include <tbb/global_control.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdio>
#include <exception>
#include <map>
#include <span>
#include <string_view>
#include <tuple>
#include <vector>

#include "measure.h"
#include "plot.h"
#include "workloads.h"

namespace nearway::bench {
namespace {

constexpr std::size_t kRangeSites = 100'000;

Costs report(std::string_view label, const Costs& costs) {
  const auto [floor, on, off] = costs;
  fmt::print("{:<42}{:>10.3f}{:>13.3f}{:>9.1f}{:>14.3f}{:>9.1f}\n", label, floor, on, on / floor,
             off, off / floor);
  std::fflush(stdout);
  return costs;
}

void report_ratio(std::string_view label, const Costs& top, const Costs& bottom) {
  fmt::print("  {:<40}{:>9.2f}×{:>12.2f}×{:>22.2f}×\n", label, top.floor / bottom.floor,
             top.with_shortcut / bottom.with_shortcut,
             top.without_shortcut / bottom.without_shortcut);
}

/// Measures at three sizes, each ten times the one before.
std::vector<Costs> report_growth(std::string_view label, std::string_view unit, int smallest,
                                 auto measure) {
  std::vector<Costs> rows;
  for (const int size : {smallest, 10 * smallest, 100 * smallest}) {
    rows.push_back(report(fmt::format("{}, {} {}", label, size, unit), measure(size)));
  }
  report_ratio(fmt::format("growth for 100 times the {}", unit), rows.back(), rows.front());
  return rows;
}

void run_spread(std::size_t queries) {
  const Workload workload = spread(queries);
  report("spread", query_time(workload));
  report("spread, build per site", build_time(workload));
}

void run_coastal(std::size_t queries) { report("coastal", query_time(coastal(queries))); }

void run_range(std::size_t queries) {
  const Workload workload = range(kRangeSites, queries);
  const Costs one = report("range", query_time(workload));
  const Costs ten = report("range, 10 nearest", query_time(workload, 10));
  report_ratio("against the nearest alone", ten, one);
  report("range, build per site", build_time(workload));
}

void run_churn(std::size_t queries) { report("churn", churn_time(range(kRangeSites, queries))); }

void run_distance(std::size_t queries) {
  report("distance, against spread's floor", distance_time(spread(queries)));
}

void run_spiral(std::size_t queries) {
  report_growth("spiral", "vertices", 2000,
                [&](int vertices) { return query_time(spiral(vertices, queries)); });
  // A tenth of the rounds still replaces the sites many times over.
  report_growth("spiral, churning", "vertices", 2000,
                [&](int vertices) { return churn_time(spiral(vertices, queries / 10)); });
}

void run_arc(std::size_t queries) {
  report_growth("arc in the same room", "sites", 500,
                [&](int sites) { return query_time(arc(ArcPlace::kSameRoom, sites, queries)); });
  report_growth("arc through the door", "sites", 500,
                [&](int sites) { return query_time(arc(ArcPlace::kThroughDoor, sites, queries)); });
}

/// Measured growth from 2,000 to 200,000 of something, in each mode.
Chart growth_of_modes(Chart chart, std::string_view workload, auto make) {
  const std::array kinds{std::tuple(Kind::kDynamic, "dynamic", "#d5480f"),
                         std::tuple(Kind::kInsertOnly, "insert-only", "#2a6fb0"),
                         std::tuple(Kind::kOffline, "offline", "#14866d")};
  std::map<int, Workload> workloads;
  for (const int size : {2000, 20'000, 200'000}) workloads.emplace(size, make(size));
  for (const auto& entry : kinds) {
    const Kind kind = std::get<0>(entry);
    const std::vector<Costs> rows =
        report_growth(fmt::format("{}, {}", workload, std::get<1>(entry)), chart.x_label, 2000,
                      [&](int size) { return life_time(workloads.at(size), kind); });
    Series series{std::get<1>(entry), {std::get<2>(entry), 2}, {}};
    for (double size = 2000; const Costs& costs : rows) {
      series.points.push_back({size, costs.with_shortcut / rows[0].with_shortcut});
      size *= 10;
    }
    chart.series.push_back(series);
  }
  return chart;
}

Series bound(const std::string& name, auto cost) {
  Series series{name, {"#555", 1.2, true}, {}};
  for (const double size : {2e3, 2e4, 2e5}) series.points.push_back({size, cost(size) / cost(2e3)});
  return series;
}

void run_modes(std::size_t /*queries*/) {
  const auto log_to = [](double power) {
    return [=](double x) { return std::pow(std::log(x), power); };
  };
  const std::array charts{
      growth_of_modes(
          {"Range: growth in n",
           "sites",
           {bound("bound, dynamic: √n log n", [](double n) { return std::sqrt(n) * std::log(n); }),
            bound("bound, the others: log² n", log_to(2))}},
          "range", [](int sites) { return range(sites, std::max(2 * sites, 40'000)); }),
      growth_of_modes(
          {"Spiral: growth in m", "vertices", {bound("bound, all three: log³ m", log_to(3))}},
          "spiral", [](int vertices) { return spiral(vertices, 20'000); })};
  save("growth.svg", line_charts(charts,
                                 "Cost per operation, relative to the smallest size: measured "
                                 "(solid) and the paper's bounds (dashed)"));
}

void run_memory(std::size_t queries) {
  report_growth("range, bytes per site", "sites", 10'000,
                [&](int sites) { return memory(range(sites, queries)); });
}

struct Benchmark {
  std::string_view name;
  void (*run)(std::size_t queries);
};

constexpr std::array<Benchmark, 9> kBenchmarks{{{"spread", run_spread},
                                                {"coastal", run_coastal},
                                                {"range", run_range},
                                                {"churn", run_churn},
                                                {"distance", run_distance},
                                                {"spiral", run_spiral},
                                                {"arc", run_arc},
                                                {"modes", run_modes},
                                                {"memory", run_memory}}};

int usage() {
  fmt::print(stderr,
             "Usage: scripts/bench [--queries=N] [WORKLOAD...]\nN is 10 or more. Workloads:");
  for (const Benchmark& benchmark : kBenchmarks) fmt::print(stderr, " {}", benchmark.name);
  fmt::print(stderr, "\n");
  return 2;
}

int run(std::span<char*> arguments) {
  constexpr std::string_view kQueriesOption = "--queries=";
  std::size_t queries = 500'000;
  std::vector<Benchmark> chosen;
  for (const std::string_view argument : arguments) {
    if (argument.starts_with(kQueriesOption)) {
      const char* end = argument.data() + argument.size();
      const auto parsed = std::from_chars(argument.data() + kQueriesOption.size(), end, queries);
      if (parsed.ec != std::errc{} || parsed.ptr != end || queries < 10) return usage();
      continue;
    }
    const auto found = std::ranges::find(kBenchmarks, argument, &Benchmark::name);
    if (found == kBenchmarks.end()) return usage();
    chosen.push_back(*found);
  }
  if (chosen.empty()) chosen.assign(kBenchmarks.begin(), kBenchmarks.end());

  const tbb::global_control one_thread(tbb::global_control::max_allowed_parallelism, 1);
  fmt::print("Microseconds of processor time per operation; one thread, {} queries.\n\n", queries);
  fmt::print("{:<42}{:>10}{:>13}{:>9}{:>14}{:>9}\n", "", "nanoflann", "shortcut on", "ratio",
             "shortcut off", "ratio");
  for (const Benchmark& benchmark : chosen) benchmark.run(queries);
  return 0;
}

}  // namespace
}  // namespace nearway::bench

int main(int argc, char** argv) {
  try {
    return nearway::bench::run(std::span(argv, argc).subspan(1));
  } catch (const std::exception& error) {
    fmt::print(stderr, "nearway_bench: {}\n", error.what());
    return 1;
  }
}
