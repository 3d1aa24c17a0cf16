#include <fmt/core.h>

#include <chrono>
#include <cmath>
#include <fstream>
#include <optional>
#include <string>
#include <tuple>

#include "cgal.h"
#include "io/domain_file.h"
#include "measure.h"
#include "meters.h"
#include "nearway/analogs.h"
#include "outside.h"
#include "parts.h"

namespace nearway::bench {
namespace {

constexpr std::size_t kRangeSites = 100'000;

/// A cost as a multiple of another, with the most that it should be, if anything is promised.
void print_ratio(std::string_view what, double cost, std::string_view unit, double base,
                 std::string_view of, std::optional<double> most = {}) {
  const std::string verdict =
      !most ? "" : fmt::format(", at most {:g}{}", *most, cost / base <= *most ? "" : ": MISSED");
  fmt::print("{:<36}{:>9.3f} {:<3}{:>8.2f} × {} ({:.3f}){}\n", what, cost, unit, cost / base, of,
             base, verdict);
  std::fflush(stdout);
}

double print_queries(std::string_view what, const Workload& workload, double most) {
  const double time = typical([&] { return query_time(workload); });
  print_ratio(what, time, "µs", floor_time(workload), "floor", most);
  return time;
}

double milliseconds(auto work) { return time_per(1000, work); }

/// Not counting its destruction.
template <class T>
double build_time(const auto&... arguments) {
  std::optional<T> built;
  return milliseconds([&] { built.emplace(arguments...); });
}

void print_build(const std::string& what, const Workload& workload) {
  print_ratio(what + ", building the index",
              typical([&] { return build_time<Index>(workload.domain, workload.sites); }), "ms",
              typical([&] { return build_time<StraightIndex>(workload.sites); }), "nanoflann's",
              10);
}

/// Since it was last reset, in bytes.
double peak_memory() {
  std::ifstream status("/proc/self/status");
  std::string word;
  while (status >> word && word != "VmHWM:") continue;
  double kibibytes = 0;
  status >> kibibytes;
  return 1024 * kibibytes;
}

/// Cooler by 1 °C for each 200 km north, with hills of up to 1 °C, 60 and 90 km apart.
std::vector<double> temperatures(std::span<const Point> places, double warming) {
  std::vector<double> values;
  for (const auto [x, y] : places)
    values.push_back(11 - y / 200e3 + warming -
                     std::pow(std::sin(x / 19e3) * std::sin(y / 29e3), 2));
  return values;
}

}  // namespace

void run_spread(std::size_t queries) {
  const Workload workload = spread(queries);
  print_queries("spread", workload, 2);
  print_build("spread", workload);
  const std::span<const Point> points = workload.queries;
  const std::size_t pairs = points.size() - 1;
  const auto measure = [&] {
    return time_per(pairs, [&] {
      std::ignore =
          workload.domain.distances(points.first(pairs), points.last(pairs), {.threads = 1});
    });
  };
  print_ratio("distance between two points", typical(measure), "µs", floor_time(workload),
              "spread's floor", 3);
}

void run_coastal(std::size_t queries) { print_queries("coastal", coastal(queries), 10); }

void run_range(std::size_t queries) {
  const Workload workload = range(kRangeSites, queries);
  const double one = print_queries("range", workload, 8);
  print_ratio("range, 10 nearest", query_time(workload, {}, 10), "µs", one, "the nearest alone",
              20);
  print_build("range", workload);
}

void run_churn(std::size_t queries) {
  const Workload workload = range(kRangeSites, queries);
  print_ratio("churn", churn_time(workload), "µs", floor_time(workload), "floor", 40);
}

void run_holes(std::size_t queries) {
  for (const auto make : {islands, gulf}) {
    const std::string name = make == islands ? "islands" : "gulf";
    const Workload workload = make(queries);
    print_queries(name, workload, 15);
    // The wavefront waits for a query, so ask one.
    const double build = milliseconds([&] {
      std::ignore =
          Index(workload.domain, workload.sites, {.shortcut = false}).nearest(workload.queries[0]);
    });
    print_ratio(name + ", building the index", build, "ms",
                build_time<CgalPaths>(workload.domain, workload.sites), "CGAL's", 1);

    // These take milliseconds, so they get fewer queries.
    const Workload few = make(queries / 250 + 2);
    const double floor = floor_time(workload);
    print_ratio(name + ", churn", churn_time(make(queries / 25 + 1)), "µs", floor, "floor");
    print_ratio(name + ", 10 nearest", query_time(few, {}, 10), "µs", floor, "floor");
    if (make != gulf) continue;
    const std::span<const Point> points = few.queries;
    const std::size_t pairs = points.size() / 2;
    print_ratio("distance among islands",
                time_per(pairs,
                         [&] {
                           std::ignore = few.domain.distances(points.first(pairs),
                                                              points.last(pairs), {.threads = 1});
                         }),
                "µs", floor, "gulf's floor");
  }
}

void run_domains(std::size_t queries) {
  for (const std::string name : {"britain", "north_america"}) {
    const std::vector<Polygon> polygons = io::read_domain(coast_file(name)).polygons;
    print_ratio(name + ", building the domain",
                typical([&] { return build_time<Domain>(polygons); }), "ms",
                typical([&] { return milliseconds([&] { triangulate_with_cgal(polygons); }); }),
                "CGAL's triangulation", 4);
    if (name == "britain") continue;
    const Workload workload = north_america(queries);
    for (const auto& [file, points] :
         {std::pair("sites", &workload.sites), {"queries", &workload.queries}}) {
      std::ofstream table(fmt::format("build/bench-{}.csv", file));
      table << "x,y\n";
      for (const auto [x, y] : *points) table << fmt::format("{},{}\n", x, y);
    }
    const std::string stats =
        output_of(fmt::format("build/nearway nearest '{}' build/bench-sites.csv "
                              "build/bench-queries.csv --threads 1 --stats 2>&1 >/dev/null",
                              coast_file(name)));
    const double peak = std::stod(stats.substr(stats.rfind(':') + 1));
    print_ratio(name + ", peak of `nearest`", peak, "MB",
                static_cast<double>(polygons[0].outer.size()) / 1e6, "millions of vertices", 700);
  }
}

void run_analogs(std::size_t queries) {
  const Workload workload = everywhere(2 * queries);
  const std::vector<double> past = temperatures(workload.queries, 0);
  const std::vector<double> present = temperatures(workload.sites, 1.5);
  const double floor =
      milliseconds([&] { StraightIndex(workload.sites).query(workload.queries, 1); });
  std::ofstream("/proc/self/clear_refs") << 5;
  const double time = milliseconds([&] {
    std::ignore = find_analogs(workload.domain, workload.queries, workload.sites,
                               {{past, present, 0.25}}, {}, {.threads = 1});
  });
  print_ratio("analogs", time / 1000, "s", floor / 1000, "nanoflann's build and queries", 30);
  print_ratio("analogs, peak memory", peak_memory() / 1e9, "GB", 1, "1 GB", 2);
}

void run_threads(std::size_t queries) {
  const Workload workload = range(kRangeSites, queries);
  const auto wall_time = [&](unsigned threads) {
    return typical([&] {
      const Index index(workload.domain, workload.sites);
      const auto start = std::chrono::steady_clock::now();
      std::ignore = index.query(workload.queries, {}, {.threads = threads});
      return std::chrono::duration<double, std::micro>(std::chrono::steady_clock::now() - start)
                 .count() /
             static_cast<double>(queries);
    });
  };
  print_ratio("range, on two threads", wall_time(2), "µs", wall_time(1), "one thread", 0.6);
}

void run_python(std::size_t queries) {
  const Workload workload = spread(2 * queries);
  print_ratio("spread, from Python", std::stod(run_script("from_python.py", "britain", workload)),
              "µs", typical([&] { return query_time(workload); }), "from C++", 1.2);
}

}  // namespace nearway::bench
