#include <fmt/format.h>

#include <array>
#include <cmath>
#include <cstdio>
#include <map>
#include <string_view>
#include <tuple>
#include <vector>

#include "measure.h"
#include "meters.h"
#include "parts.h"
#include "plot.h"
#include "ratio.h"

namespace nearway::bench {
namespace {

void print_heading() {
  fmt::print("{:<42}{:>10}{:>13}{:>9}{:>14}{:>9}\n", "µs per operation, or bytes", "nanoflann",
             "shortcut on", "ratio", "shortcut off", "ratio");
}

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

/// A vertex, with what the workload's queries make the domain build.
double spiral_bytes(int vertices, std::size_t queries) {
  const double before = heap_in_use();
  const Domain domain = [&] {
    const Workload workload = spiral(vertices, queries / 10);
    std::ignore =
        Index(workload.domain, workload.sites).query(workload.queries, {}, {.threads = 1});
    return workload.domain;
  }();
  return (heap_in_use() - before) / vertices;
}

}  // namespace

void run_spiral(std::size_t queries) {
  print_heading();
  report_growth("spiral", "vertices", 2000,
                [&](int vertices) { return query_times(spiral(vertices, queries)); });
  // A tenth of the rounds still replaces the sites many times over.
  report_growth("spiral, churning", "vertices", 2000,
                [&](int vertices) { return churn_times(spiral(vertices, queries / 10)); });
  print_ratio("spiral's domain at 2 million vertices",
              {spiral_bytes(2'000'000, queries), spiral_bytes(20'000, queries)}, "B a vertex",
              "at 20,000", 1.2);
}

void run_arc(std::size_t queries) {
  print_heading();
  report_growth("arc in the same room", "sites", 500,
                [&](int sites) { return query_times(arc(ArcPlace::kSameRoom, sites, queries)); });
  report_growth("arc through the door", "sites", 500, [&](int sites) {
    return query_times(arc(ArcPlace::kThroughDoor, sites, queries));
  });
}

void run_modes(std::size_t /*queries*/) {
  print_heading();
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
  save("growth.svg",
       line_charts(
           charts,
           "Cost per operation with the shortcut on, relative to the smallest size: measured "
           "(solid) and the paper's bounds (dashed)"));
}

void run_memory(std::size_t queries) {
  print_heading();
  report_growth("range, bytes per site", "sites", 10'000,
                [&](int sites) { return memory(range(sites, queries)); });
}

}  // namespace nearway::bench
