#include <fmt/format.h>

#include <cmath>
#include <fstream>
#include <optional>
#include <string>
#include <tuple>

#include "cgal.h"
#include "io/gis/domain_file.h"
#include "measure.h"
#include "mesh/hairlines.h"
#include "meters.h"
#include "nearway/analogs.h"
#include "outside.h"
#include "parts.h"
#include "ratio.h"

namespace nearway::bench {
namespace {

constexpr std::size_t kRangeSites = 100'000;

/// One pass, so that it can take turns with another method.
auto floor_of(const Workload& workload) {
  return [&workload] {
    const StraightIndex index(workload.sites);
    return time_per(workload.queries.size(), [&] { index.query(workload.queries, 1); });
  };
}

void print_queries(const std::string& name, const Workload& workload, double most) {
  print_ratio(name, query_ratio(name, workload), "µs", "floor", most);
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
              in_turns([&] { return build_time<Index>(workload.domain, workload.sites); },
                       [&] { return build_time<StraightIndex>(workload.sites); }),
              "ms", "nanoflann's", 2);
}

double hairline_time(const std::vector<Polygon>& polygons) {
  const Overlay drawn = overlay(polygons);
  const Coverage coverage = find_coverage(drawn, {});
  return milliseconds([&] { std::ignore = find_hairline(drawn, coverage, {}, false); });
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
  print_queries("spread", workload, 1);
  print_build("spread", workload);
  const std::span<const Point> points = workload.queries;
  const std::size_t pairs = points.size() - 1;
  const auto measure = [&] {
    const Domain domain = with_new_engines(workload.domain);
    return time_per(pairs, [&] {
      std::ignore = domain.distances(points.first(pairs), points.last(pairs), {.threads = 1});
    });
  };
  print_ratio("distance between two points", in_turns(measure, floor_of(workload)), "µs",
              "spread's floor", 3);
}

void run_coastal(std::size_t queries) { print_queries("coastal", coastal(queries), 3); }

void run_range(std::size_t queries) {
  const Workload workload = range(kRangeSites, queries);
  print_queries("range", workload, 2);
  print_ratio("range, 10 nearest",
              in_turns([&] { return query_time(workload, {}, 10); },
                       [&] { return query_time(workload); }, 3),
              "µs", "the nearest alone", 20);
  print_build("range", workload);
}

void run_churn(std::size_t queries) {
  const Workload workload = range(kRangeSites, queries);
  print_ratio("churn", in_turns([&] { return churn_time(workload); }, floor_of(workload)), "µs",
              "floor", 12);
}

void run_holes(std::size_t queries) {
  for (const auto make : {islands, gulf}) {
    const std::string name = make == islands ? "islands" : "gulf";
    const Workload workload = make(queries);
    print_queries(name, workload, 4);
    // The dynamic map waits for a query, so ask one.
    const Domain domain = with_new_engines(workload.domain);
    const double build = milliseconds([&] {
      std::ignore = Index(domain, workload.sites, {.shortcut = false}).nearest(workload.queries[0]);
    });
    print_ratio(name + ", building the index",
                {build, build_time<CgalPaths>(workload.domain, workload.sites)}, "ms", "CGAL's", 1);

    // An update changes the owner of hundreds of triangles, so churn gets fewer rounds.
    print_ratio(name + ", churn", {churn_time(make(queries / 25 + 1)), floor_time(workload)}, "µs",
                "floor");
  }
}

void run_domains(std::size_t queries) {
  for (const std::string name : {"britain", "north_america"}) {
    const std::vector<Polygon> polygons = io::read_domain(coast_file(name)).polygons;
    print_ratio(name + ", building the domain",
                in_turns([&] { return build_time<Domain>(polygons); },
                         [&] { return milliseconds([&] { triangulate_with_cgal(polygons); }); }),
                "ms", "CGAL's triangulation", 4);
    if (name == "britain") continue;
    print_ratio(name + ", looking for hairlines",
                {hairline_time(polygons), build_time<Domain>(polygons)}, "ms",
                "building the domain", 0.1);
    const double peak = Command(name, north_america(queries)).nearest(1)["peak_mb"];
    print_ratio(name + ", peak of `nearest`",
                {peak, static_cast<double>(polygons[0].outer.size()) / 1e6}, "MB",
                "millions of vertices", 350);
  }
}

void run_analogs(std::size_t queries) {
  const Workload workload = everywhere(2 * queries);
  const std::vector<double> past = temperatures(workload.queries, 0);
  const std::vector<double> present = temperatures(workload.sites, 1.5);
  const auto search = [&] {
    const Domain domain = with_new_engines(workload.domain);
    return time_per(1'000'000, [&] {
      std::ignore = find_analogs(domain, workload.queries, workload.sites, {{past, present, 0.25}},
                                 {}, {.threads = 1});
    });
  };
  const auto floor = [&] {
    return time_per(1'000'000, [&] { StraightIndex(workload.sites).query(workload.queries, 1); });
  };
  std::ofstream("/proc/self/clear_refs") << 5;
  print_ratio("analogs", in_turns(search, floor, 3), "s", "nanoflann's build and queries", 5);
  print_ratio("analogs, peak memory", {peak_memory() / 1e9, 1}, "GB", "1 GB", 2);
}

void run_python(std::size_t queries) {
  const Workload workload = spread(2 * queries);
  print_ratio("spread, from Python",
              in_turns([&] { return std::stod(run_script("from_python.py", "britain", workload)); },
                       [&] { return typical([&] { return query_time(workload); }); }, 3),
              "µs", "from C++", 1.2);
}

void run_wheel(std::size_t queries) {
  output_of(
      "build/venv/bin/pip install --quiet --no-index --find-links build/dist --no-deps "
      "--only-binary :all: --upgrade --target build/bench-wheel nearway 2>&1");
  const auto compare = [](const std::string& name, const char* coast, const Workload& workload) {
    const auto time = [&](const char* package) {
      return std::stod(run_script("from_python.py", coast, workload, {}, package));
    };
    print_ratio(name + ", from the wheel",
                in_turns([&] { return time("build/bench-wheel"); },
                         [&] { return time("build/python"); }, 9),
                "µs", "this build's module", 1.15);
  };
  compare("spread", "britain", spread(queries));
  compare("islands", "aegean", islands(queries));
}

void run_r(std::size_t queries) {
  const Workload workload = spread(2 * queries);
  print_ratio("spread, from R",
              in_turns([&] { return std::stod(run_script("from_r.R", "britain", workload)); },
                       [&] { return typical([&] { return query_time(workload); }); }, 3),
              "µs", "from C++", 1.3);
}

}  // namespace nearway::bench
