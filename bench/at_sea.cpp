// A domain with a clearance, and lengths on the ellipsoid, beside those without.

#include <fmt/format.h>

#include "io/gis/domain_file.h"
#include "measure.h"
#include "meters.h"
#include "parts.h"
#include "ratio.h"
#include "workloads.h"

namespace nearway::bench {
namespace {

constexpr double kClearance = 500;

/// With each point moved to the nearest that is clear of the shore.
Workload kept_clear(Workload workload, const Domain& clear) {
  for (std::vector<Point>* points : {&workload.sites, &workload.queries})
    std::ignore = clear.snap(*points, INFINITY);
  return workload;
}

double pairs_time(const Domain& domain, std::span<const Point> points) {
  const std::size_t pairs = points.size() / 2;
  return time_per(pairs, [&] {
    std::ignore = domain.distances(points.first(pairs), points.last(pairs), {.threads = 1});
  });
}

void measure_clear_queries(const std::string& name, const Workload& plain, const Domain& clear) {
  const Workload cleared{clear, plain.sites, plain.queries};
  print_ratio("clearance, " + name,
              in_turns([&] { return query_time(cleared); }, [&] { return query_time(plain); }, 3),
              "µs", "the plain domain", 2);
}

}  // namespace

void run_clearance(std::size_t queries) {
  const auto measure_building = [](const std::string& name, const std::string& file, bool lonlat,
                                   std::optional<double> most) {
    const std::vector<Polygon> polygons = io::read_domain(file).polygons;
    const auto build = [&](double clearance) {
      return [&, clearance] {
        return time_per(1000, [&] {
          const Domain domain(polygons, {.lonlat = lonlat, .threads = 1, .clearance = clearance});
        });
      };
    };
    print_ratio("clearance, building " + name, in_turns(build(kClearance), build(0)), "ms",
                "the plain domain", most);
  };
  measure_building("the Aegean", coast_file("aegean"), false, 10);
  measure_building("it in degrees", shared_file("coast/aegean_lonlat.geojson"), true, {});

  const Workload coastal = islands(queries);
  const Domain clear(coastal.domain.outline(), {.parts = 1, .clearance = kClearance});
  const std::vector<Point> points = scattered(clear, std::max<std::size_t>(queries, 4000) + 1000);
  const Workload anywhere{coastal.domain,
                          {points.begin(), points.begin() + 1000},
                          {points.begin() + 1000, points.end()}};
  measure_clear_queries("queries along the coasts", kept_clear(coastal, clear), clear);
  measure_clear_queries("queries anywhere", anywhere, clear);
  measure_clear_queries("sites in one gulf", kept_clear(gulf(queries), clear), clear);
  const auto pairs = [&](const Domain& domain) {
    return [&] {
      return pairs_time(with_new_engines(domain), std::span(anywhere.queries).first(4000));
    };
  };
  print_ratio("clearance, 2,000 pairs", in_turns(pairs(clear), pairs(coastal.domain), 3), "µs",
              "the plain domain", 2);
}

void run_ellipsoid(std::size_t queries) {
  const std::vector<Polygon> polygons =
      io::read_domain(shared_file("coast/aegean_lonlat.geojson")).polygons;
  const std::vector<Point> points =
      scattered(Domain(polygons, {.lonlat = true}), queries / 5 + 4000);
  const auto compare = [&](std::string_view what, std::size_t count, auto work) {
    const auto on = [&](bool ellipsoid) {
      return [&, ellipsoid] {
        const Domain domain(polygons, {.lonlat = true, .ellipsoid = ellipsoid});
        return time_per(count, [&] { std::ignore = work(domain); });
      };
    };
    print_ratio(fmt::format("ellipsoid, {}", what), in_turns(on(true), on(false), 3), "µs",
                "the sphere");
  };
  const std::span all(points);
  compare("2,000 pairs", 2000, [&](const Domain& sea) {
    return sea.distances(all.first(2000), all.last(2000), {.threads = 1});
  });
  compare("a matrix of 200 points", 200UL * 200, [&](const Domain& sea) {
    return sea.distance_matrix(all.first(200), all.first(200), {.threads = 1});
  });
  compare("the nearest of 1,000 sites", all.size(), [&](const Domain& sea) {
    return Index(sea, all.first(1000), {.threads = 1}).query(all, {}, {.threads = 1});
  });
}

}  // namespace nearway::bench
