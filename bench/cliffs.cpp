// Calls among holes, each beside a yardstick: the same answer by another call, or the same call at
// a tenth of the size. Each turn starts from new engines.

#include <algorithm>
#include <functional>
#include <optional>
#include <tuple>

#include "geometry/box.h"
#include "io/gis/domain_file.h"
#include "measure.h"
#include "meters.h"
#include "nearway/cells.h"
#include "nearway/offline_index.h"
#include "nearway/shape_index.h"
#include "parts.h"
#include "support/shapes.h"

namespace nearway::bench {
namespace {

using Points = std::span<const Point>;
using Call = std::function<void(const Domain&)>;

auto timed(const Domain& domain, const Call& call) {
  return [&] {
    const Domain fresh = with_new_engines(domain);
    return time_per(1000, [&] { call(fresh); });
  };
}

void compare(const std::string& what, const Domain& domain, const Call& call, const char* of,
             const Call& yardstick, std::optional<double> most) {
  print_ratio(what, in_turns(timed(domain, call), timed(domain, yardstick), 3), "ms", of, most);
}

Call matrix(Points from, Points to) {
  return [=](const Domain& domain) { std::ignore = domain.distance_matrix(from, to); };
}

Call pairs(Points from, Points to) {
  return [=](const Domain& domain) { std::ignore = domain.distances(from, to); };
}

Call nearest(Points sites, Points queries, Wanted wanted = {}, IndexOptions options = {}) {
  return [=](const Domain& domain) {
    std::ignore = Index(domain, sites, options).query(queries, wanted);
  };
}

void among_small_holes() {
  testing::Random random(1);
  Polygon town{Box{{0, 0}, {32, 32}}.ring()};
  for (double x = 0; x < 32; ++x) {
    for (double y = 0; y < 32; ++y) {
      const Point at{x + random.uniform(0.1, 0.9), y + random.uniform(0.1, 0.9)};
      town.holes.push_back(Box{at, at}.grown(0.03).ring());
    }
  }
  const Domain domain(std::vector{town});
  const std::vector<Point> points = scattered(domain, 100);
  std::vector<Point> from;
  std::vector<Point> to;
  for (const Point row : points) {
    from.insert(from.end(), points.size(), row);
    to.insert(to.end(), points.begin(), points.end());
  }
  compare("cliffs, a matrix among 1,024 buildings", domain, matrix(points, points), "its pairs",
          pairs(from, to), 1);
}

/// Each of five times, every site is removed, and inserted again somewhere else.
void herd(const Domain& sea, Points places, Points queries) {
  constexpr std::size_t kSites = 20;
  const auto step = [&](std::size_t i) { return places.subspan(i * kSites, kSites); };
  const auto by_updates = [&](const Domain& domain) {
    Index index(domain, step(0));
    std::ignore = index.query(queries);
    for (std::size_t i = 1; i <= 5; ++i) {
      index.remove(index.snapshot().ids);
      index.insert(step(i));
      std::ignore = index.query(queries);
    }
  };
  const auto anew = [&](const Domain& domain) {
    for (std::size_t i = 0; i <= 5; ++i) nearest(step(i), queries)(domain);
  };
  compare("cliffs, 20 sites that all move", sea, by_updates, "a new index each time", anew, 1.5);
}

void in_the_aegean(std::size_t queries) {
  const Domain sea = islands(1).domain;
  const std::vector<Point> all = scattered(sea, 3000 + queries / 2);
  const Points few = Points(all).first(20);
  const Points many = Points(all).last(2000);
  compare("cliffs, a matrix of 2,000 by 20", sea, matrix(many, few), "20 by 2,000",
          matrix(few, many), 1.5);
  compare("cliffs, all of 20 sites", sea, nearest(few, many, {20}), "their matrix",
          matrix(few, many), 2);
  compare("cliffs, those within 200 km", sea, nearest(few, many, {Wanted::kAll, 200e3}),
          "their matrix", matrix(few, many), 2);
  const std::vector<Point> port(many.size(), few[0]);
  compare("cliffs, pairs from one point", sea, pairs(port, many), "their matrix",
          matrix(few.first(1), many), 1.5);
  const auto offline = [&](const Domain& domain) {
    const auto all_at = [](Points points, double time) { return std::vector(points.size(), time); };
    std::ignore = OfflineIndex(domain, few, all_at(few, 0), all_at(few, 1))
                      .query(many, all_at(many, 0), {20});
  };
  compare("cliffs, all of 20 sites, offline", sea, offline, "their matrix", matrix(few, many), 2);
  const Points more = Points(all).first(200);
  compare("cliffs, two of 200 within any distance", sea, nearest(more, all, {2, 1e7}),
          "with no limit", nearest(more, all, {2}), 1.5);
  herd(sea, all, many.first(1000));

  const Points sites = Points(all).first(1000);
  const Points asked = Points(all).subspan(1000);
  const auto updated = [&](const Domain& domain) {
    Index index(domain, sites.subspan(1));
    std::ignore = index.nearest(asked[0]);
    index.insert(sites[0]);
    std::ignore = index.query(asked);
  };
  compare("cliffs, queries after one update", sea, updated, "after none", nearest(sites, asked),
          1.3);
}

void on_a_coarse_world(std::size_t queries) {
  const Domain world = coarse_world();
  const std::vector<Point> all = scattered(world, 23 + queries / 5);
  const Points few = Points(all).first(23);
  const Points many = Points(all).subspan(23);
  const Points some = many.first(many.size() / 10);
  compare("cliffs, two of 23 sites on the ocean", world, nearest(few, some, {2}), "their matrix",
          matrix(few, some), 2);
  compare("cliffs, that matrix", world, matrix(few, some), "all of those sites",
          nearest(few, some, {23}), 2);
  const Domain finer(io::read_domain(shared_file("world/ne_50m_land.zip")).polygons,
                     {.lonlat = true, .barrier = true});
  const std::vector<Point> hundred = scattered(finer, 100);
  compare("cliffs, a matrix of 100 on a finer ocean", finer, matrix(hundred, hundred),
          "a third of its rows", matrix(Points(hundred).first(33), hundred), 3);

  std::vector<Shapes> discs;
  for (const Point site : few) {
    const Point centre{std::clamp(site.x, -175.0, 175.0), std::clamp(site.y, -70.0, 80.0)};
    discs.push_back({{{testing::circle(centre, 1.8, 64)}}});
  }
  const auto to_discs = [&](const Domain& domain) {
    std::ignore = ShapeIndex(domain, discs).query(many);
  };
  compare("cliffs, discs as sites", world, to_discs, "their centres", nearest(few, many), 10);

  const Domain belt(Box{{-180, -60}, {180, -40}}.ring(), {.lonlat = true});
  const std::vector<Point> in_belt = scattered(belt, many.size());
  const std::array site{Point{0, -50}};
  print_ratio("cliffs, one site in a belt of sea",
              in_turns(timed(belt, nearest(site, in_belt)), timed(world, nearest(site, many)), 3),
              "ms", "in the whole ocean", 3);

  const Workload cells = ocean_cells(queries / 3);
  const auto warmer = [&](double by) {
    return [&cells, by](const Domain& domain) { match_warmer(domain, cells.queries, by); };
  };
  compare("cliffs, analogs 20° warmer", cells.domain, warmer(20), "1° warmer", warmer(1), {});
}

void along_smooth_shores() {
  const std::vector<Point> all = scattered(island_of(testing::circle({5, 5}, 3.5, 16)), 10'000);
  const std::array sites{Point{1, 5}, Point{8.5, 4}};
  const Points one = Points(sites).first(1);
  const std::vector<std::pair<std::string, Call>> calls{
      {"nearest", nearest(one, all)},
      {"dynamic map", nearest(one, all, {}, {.shortcut = false})},
      {"pairs", pairs(Points(all).first(100), Points(all).last(100))},
      {"matrix", matrix(Points(all).first(30), Points(all).first(30))},
      {"cells", [&](const Domain& domain) { std::ignore = find_cells(Index(domain, sites)); }}};
  for (const bool is_round : {true, false}) {
    const auto sea = [&](int vertices) {
      return island_of(
          is_round ? testing::circle({5.01, 5}, 3, vertices)
                   : testing::subdivided({{5, 2}, {8, 5.1}, {5.2, 8}, {2, 4.9}}, vertices / 4));
    };
    const Domain small = sea(1000);
    const Domain large = sea(10'000);
    for (const auto& [name, call] : calls) {
      print_ratio(
          fmt::format("cliffs, {} shore of 10,000, {}", is_round ? "round" : "straight", name),
          in_turns(timed(large, call), timed(small, call), 3), "ms", "one of 1,000", 30);
    }
  }
}

}  // namespace

void run_cliffs(std::size_t queries) {
  along_smooth_shores();
  among_small_holes();
  in_the_aegean(queries);
  on_a_coarse_world(queries);
}

}  // namespace nearway::bench
