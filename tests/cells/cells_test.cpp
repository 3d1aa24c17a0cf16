#include "cells/cells.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <set>

#include "api/properties/judge.h"
#include "geometry/ground.h"
#include "mesh/overlay.h"
#include "mesh/shore.h"
#include "support/seeds.h"

namespace nearway::testing {
namespace {

/// The distance from a point to each site.
using Distances = std::function<std::vector<double>(Point)>;

/// Holds a diagram against distances that are known to be right.
class Diagram {
 public:
  Diagram(const Index& index, const CellOptions& options, std::size_t most_compared)
      : domain_(index.domain()), within_(options.within) {
    cells::Plan plan = cells::make_plan(domain_, options);
    plan.most_compared = most_compared;
    least_apart_ = plan.least_apart;
    found_ = cells::find_cells(index, plan, {1});
    for (const Cell& cell : found_.cells) {
      for_each_ring(cell.polygons, [&](RingName name, const Ring& ring) {
        EXPECT_GE(ring.size(), 3);
        std::set<std::pair<double, double>> vertices;
        for (std::size_t i = 0; i < ring.size(); ++i) {
          const Point next = ring[(i + 1) % ring.size()];
          EXPECT_TRUE(vertices.emplace(next.x, next.y).second)
              << "A ring touches itself: " << name.text();
          EXPECT_TRUE(edges_.insert({ring[i].x, ring[i].y, next.x, next.y}).second);
        }
      });
    }
  }

  /// Each edge is shared whole, or else is the domain's.
  void expect_no_gaps(bool has_site_in_each_part) const {
    const Shore shore(domain_.outline());
    for (const auto& [ax, ay, bx, by] : edges_) {
      if (edges_.contains({bx, by, ax, ay})) continue;
      const Point middle{(ax + bx) / 2, (ay + by) / 2};
      ASSERT_LE(taxicab(shore.nearest(middle) - middle), 1e-11 * (1 + taxicab(middle)))
          << text_of(middle);
    }
    double area = 0;
    for (const Cell& cell : found_.cells) area += cell.area;
    if (has_site_in_each_part) {
      EXPECT_NEAR(area / domain_.info().area, 1, 1e-8);
    }
  }

  void expect_in_nearest(Point point, std::span<const double> distances, double slack) const {
    if (domain_.info().lonlat) point.x = longitude_near(point.x, middle_);
    const double nearest = std::ranges::min(distances);
    const auto holder =
        std::ranges::find_if(found_.cells, [&](const Cell& cell) { return holds(cell, point); });
    const bool is_right =
        holder == found_.cells.end()
            ? std::isinf(nearest) || nearest >= within_ - slack - least_apart_
            : distances[holder->site] <= std::min(nearest, within_) + slack + 2 * least_apart_;
    if (is_right) return;
    EXPECT_LE(gap_to_border(point), found_.tolerance + slack)
        << text_of(point) << " is " << nearest << " from a site, and in the cell of "
        << (holder == found_.cells.end() ? -1 : distances[holder->site]);
  }

 private:
  static bool holds(const Cell& cell, Point point) {
    bool is_inside = false;
    for_each_ring(cell.polygons, [&](RingName, const Ring& ring) {
      for (Point a = ring.back(); const Point b : ring) {
        if ((a.y > point.y) != (b.y > point.y) && (cross(b - a, point - a) > 0) == (b.y > a.y))
          is_inside = !is_inside;
        a = b;
      }
    });
    return is_inside;
  }

  [[nodiscard]] double gap_to_border(Point point) const {
    double gap = INFINITY;
    const Ground ground(point, domain_.info().lonlat);
    for (const auto& [ax, ay, bx, by] : edges_)
      gap = std::min(gap, ground.gap(point, {ax, ay}, {bx, by}));
    return gap;
  }

  Domain domain_;
  double within_;
  double middle_ = bounds(domain_.outline()).centre().x;
  double least_apart_ = 0;
  Cells found_;
  std::set<std::array<double, 4>> edges_;
};

std::size_t check_cells(const Domain& domain, std::span<const Point> sites,
                        std::span<const Point> queries, Random& random,
                        const Distances& distances_from,
                        const std::function<double(double)>& slack) {
  std::vector<std::vector<double>> distances;
  for (const Point query : queries) distances.push_back(distances_from(query));
  CellOptions options;
  if (const double some = std::ranges::min(distances[0]); random.chance(0.3) && std::isfinite(some))
    options.within = random.chance(0.5) ? some : std::round(some);
  if (random.chance(0.3) || domain.info().lonlat)
    options.tolerance = domain.impl().atlas().size() * (domain.info().lonlat ? 1e-4 : 1e-3);
  // Every cone looks its rivals up, or none does.
  for (const bool is_forced : {false, true}) {
    SCOPED_TRACE(::testing::Message()
                 << "within " << options.within << ", looking up " << is_forced);
    const Diagram diagram(Index(domain, sites, {.shortcut = is_forced}), options,
                          is_forced ? 0 : 1 << 20);
    if (std::isinf(options.within)) diagram.expect_no_gaps(domain.info().parts == 1);
    for (std::size_t i = 0; i < queries.size() && !::testing::Test::HasFailure(); ++i) {
      const double nearest = std::ranges::min(distances[i]);
      diagram.expect_in_nearest(queries[i], distances[i],
                                slack(std::isfinite(nearest) ? nearest : 0));
    }
  }
  return 2 * queries.size();
}

std::size_t check_stage(Stage& stage, const Domain& domain, std::span<const Point> sites) {
  const Reference& reference = stage.reference();
  const std::vector<Reference::Place> places = reference.places(sites);
  return check_cells(
      domain, sites, stage.points(Scatter::kUniform, 150), stage.random(),
      [&](Point point) { return reference.distances(reference.place(point), places); },
      [&](double distance) { return 2 * reference.tolerance(distance); });
}

std::size_t some_count(Random& random) { return random.integer(1, random.chance(0.5) ? 6 : 60); }

std::size_t check_scene(std::uint64_t seed, int vertices, World world) {
  Scene scene(seed, vertices, world);
  Random random(seed);
  return check_on(scene, [&] {
    return check_stage(scene, domain_of(scene, any_setting(random)),
                       scene.sites(some_count(scene.random())));
  });
}

TEST(CellProperty, EachPointIsInTheCellOfItsNearestSite) {
  for_each_seed(
      300, [](std::uint64_t seed) { return check_scene(seed, 120, {.has_holes = seed % 2 == 1}); });
}

TEST(CellProperty, HoldsWhereABorderRunsAlmostAlongTheRays) {
  for (const std::uint64_t seed : {25, 1472, 1703})
    EXPECT_GT(check_scene(seed, 120, {.has_holes = seed % 2 == 1}), 0);
}

TEST(CellProperty, HoldsOnSmoothShores) {
  for_each_seed(40, [](std::uint64_t seed) { return check_scene(seed, 400, {.is_smooth = true}); });
}

TEST(CellProperty, HoldsOnGridsWithTies) {
  for_each_seed(300, [](std::uint64_t seed) -> std::size_t {
    SCOPED_TRACE(seed);
    Random random(seed);
    const std::vector<Polygon> mask = random_mask(random, random.integer(3, 10));
    const Reference reference(mask);
    const auto points = [&](std::size_t count, double per_cell) {
      std::vector<Point> list;
      while (list.size() < count) {
        const Point point{std::round(random.uniform(0, 10) * per_cell) / per_cell,
                          std::round(random.uniform(0, 10) * per_cell) / per_cell};
        if (reference.contains(point) && !reference.is_contact(point)) list.push_back(point);
      }
      return list;
    };
    const std::vector<Point> sites = points(some_count(random), 2);
    const std::vector<Reference::Place> places = reference.places(sites);
    return check_cells(
        Domain(mask), sites, points(150, 1e6), random,
        [&](Point point) { return reference.distances(reference.place(point), places); },
        [&](double distance) { return reference.tolerance(distance); });
  });
}

TEST(CellProperty, HoldsOnTheGlobe) {
  const auto property = [](Stage& stage, const DomainMaker& make) {
    return check_stage(stage, make({}), stage.sites(some_count(stage.random())));
  };
  on_turned_facets(2, property);
  on_cells_as_drawn(2, property);
}

// The reference knows no chart, so the domain's own distances judge here. Other tests check those.
TEST(CellProperty, HoldsInDegreesAtTheAntimeridianAndThePole) {
  for_each_seed(40, [](std::uint64_t seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const int side = random.integer(3, 8);
    const Point cell = random.pick(std::vector<Point>{{0.01, 0.01}, {2, 1}, {360.0 / side, 1}});
    const Point corner{random.pick(std::vector{0.0, 180 - cell.x}),
                       random.pick(std::vector{-cell.y, 90 - side * cell.y})};
    const auto placed = [&](Point p) { return corner + Point{p.x * cell.x, p.y * cell.y}; };
    std::vector<Polygon> mask = random_mask(random, side);
    for_each_ring(
        mask, [&](RingName, Ring& ring) { std::ranges::transform(ring, ring.begin(), placed); });
    const Domain domain(mask, {.lonlat = true});
    const auto points = [&](std::size_t count, bool at_centres) {
      std::vector<Point> list;
      while (list.size() < count) {
        const Point any{random.uniform(0, side), random.uniform(0, side)};
        const Point point =
            placed(at_centres ? Point{std::floor(any.x) + 0.5, std::floor(any.y) + 0.5} : any);
        if (domain.contains(point)) list.push_back(point);
      }
      return list;
    };
    const std::vector<Point> sites = points(some_count(random), random.chance(0.6));
    return check_cells(
        domain, sites, points(100, false), random,
        [&](Point point) {
          return domain.distance_matrix({&point, 1}, sites);
        },
        [](double distance) { return 1e-6 + 1e-9 * distance; });
  });
}

TEST(Cells, GiveARegionOfTiesToTheSiteThatNearestNames) {
  // Both sites are 5 from the corner at (10, 10), and behind that they tie.
  const Domain land(Ring{{0, 0}, {20, 0}, {20, 10}, {10, 10}, {10, 30}, {0, 30}});
  for (const std::vector<Point>& sites :
       {std::vector<Point>{{13, 6}, {14, 7}}, {{14, 7}, {13, 6}}}) {
    const Index index(land, sites);
    const Cells found = find_cells(index);
    for (const Point point : {Point{9, 25}, Point{5, 29}, Point{1, 18.5}}) {
      const Cell& named = found.cells[index.nearest(point)->site];
      EXPECT_TRUE(Domain(named.polygons).contains(point));
    }
  }
}

TEST(Cells, AreDiscsInOpenWaterToTheTolerance) {
  const Domain sea(Ring{{-9, -9}, {9, -9}, {9, 9}, {-9, 9}});
  const Cells found = find_cells(Index(sea, std::vector<Point>{{0, 0}, {4, 0}}), {2, 1e-3});
  for (const Cell& cell : found.cells) {
    ASSERT_EQ(cell.polygons.size(), 1);
    EXPECT_NEAR(cell.area, std::numbers::pi * 3.998, std::numbers::pi * 0.002);
  }
}

TEST(Cells, LeaveOutAPartWithNoSiteAndASecondSiteAtOnePoint) {
  const Domain parts(std::vector<Polygon>{{{{0, 0}, {2, 0}, {0, 2}}}, {{{5, 0}, {9, 0}, {5, 4}}}});
  const Cells found = find_cells(Index(parts, std::vector<Point>{{1, 1}, {1, 1}}));
  EXPECT_EQ(found.cells[0].area + found.cells[1].area, 2);
  EXPECT_EQ(found.cells[0].polygons.size() + found.cells[1].polygons.size(), 1);
  EXPECT_THROW(find_cells(Index(parts), {.within = -1}), Error);
  EXPECT_THROW(find_cells(Index(parts), {.tolerance = 1e-30}), Error);
}

TEST(Cells, AreTheSameOnAnyThreads) {
  Scene scene(3, 120, {.has_holes = true});
  const Index index(domain_of(scene), scene.points(Scatter::kUniform, 3000));
  const Cells one = find_cells(index, {}, {1});
  const Cells two = find_cells(index, {}, {2});
  for (std::size_t i = 0; i < one.cells.size(); ++i)
    ASSERT_EQ(one.cells[i].area, two.cells[i].area);
}

}  // namespace
}  // namespace nearway::testing
