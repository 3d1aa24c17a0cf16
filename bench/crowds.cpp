// Many sites in a square with small holes: how the maps' costs grow with their number.

#include <fmt/format.h>

#include <cstdio>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include "holes/formations.h"
#include "measure.h"
#include "meters.h"
#include "parts.h"

namespace nearway::bench {
namespace {

using testing::Formation;

/// Within `spread` of the square's centre, each way.
std::vector<Point> about_centre(std::size_t count, double spread) {
  testing::Random random(7);
  std::vector<Point> points(count);
  for (Point& point : points) {
    point = {random.uniform(-spread, spread), random.uniform(-spread, spread)};
  }
  return points;
}

/// Per query, with the index's build and all that it builds on demand.
double whole_time(const Workload& workload) {
  const Domain domain = with_new_engines(workload.domain);
  return time_per(workload.queries.size(), [&] {
    const Index index(domain, workload.sites, {.threads = 1});
    std::ignore = index.query(workload.queries, {}, {.threads = 1});
  });
}

/// Per round of a deletion, a query, the same site's return and another query.
double update_time(const Workload& workload) {
  constexpr std::size_t kRounds = 250;
  Index index(workload.domain, workload.sites, {.shortcut = false, .threads = 1});
  const auto rounds = [&](std::size_t first) {
    for (std::size_t i = 0; i < kRounds; ++i) {
      const std::size_t site = first + i * (workload.sites.size() / kRounds);
      const Point query = workload.queries[i % workload.queries.size()];
      index.remove(static_cast<SiteId>(site));
      std::ignore = index.nearest(query);
      index.insert(workload.sites[site]);
      std::ignore = index.nearest(query);
    }
  };
  rounds(0);
  return time_per(kRounds, [&] { rounds(1); });
}

void print_growth(std::string_view label, Formation formation, const Polygon& polygon,
                  const std::vector<Point>& queries, double (*measure)(const Workload&),
                  std::size_t most = 50'000) {
  const Domain domain(std::vector{polygon});
  const double few = measure({domain, sites_in(formation, 500), queries});
  const double many = measure({domain, sites_in(formation, most), queries});
  fmt::print("{:<52}{:>10.2f}{:>10.2f} with {:>5} sites{:>8.1f}×\n",
             fmt::format("{}, {}", name_of(formation), label), few, many, most, many / few);
  std::fflush(stdout);
}

}  // namespace

void run_crowds(std::size_t queries) {
  fmt::print("{:<52}{:>10}\n", "µs per query, the build included", "500 sites");
  for (const Point corner : {Point{0, -600}, Point{0, 120}, Point{5, 5}, Point{900, 900}}) {
    for (const double spread : {0.0, 1.0}) {
      print_growth(fmt::format("hole at ({}, {}), {} the centre", corner.x, corner.y,
                               spread == 0 ? "at" : "about"),
                   Formation::kArc, testing::square_with_holes(corner),
                   about_centre(queries, spread), whole_time);
    }
  }
  const Polygon square = testing::square_with_holes({0, 120});
  const std::vector<Point> scattered = about_centre(queries, 1);
  for (const Formation formation : testing::kFormations) {
    if (formation == Formation::kArc) continue;
    print_growth("about the centre", formation, square, scattered, whole_time);
  }
  print_growth("beyond a comb of 100 holes", Formation::kArc,
               testing::square_with_holes({-400, 120}, 100), scattered, whole_time, 10'000);

  fmt::print("µs per deletion and insertion, with a query after each\n");
  for (const Formation formation : testing::kFormations) {
    print_growth("updates", formation, square, scattered, update_time);
  }
}

}  // namespace nearway::bench
