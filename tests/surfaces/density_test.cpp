#include <gmock/gmock.h>

#include <cmath>
#include <numbers>

#include "api/properties/worlds.h"
#include "geometry/box.h"
#include "geometry/lonlat.h"
#include "surfaces/rasters.h"

namespace nearway::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::NanSensitiveDoubleNear;

std::vector<double> densities(const Domain& domain, const std::vector<Point>& sites,
                              double bandwidth, const Grid& grid, const Batch& batch = {}) {
  std::vector<double> cells;
  EXPECT_TRUE(density(domain, sites, {}, bandwidth, grid, append_to(cells), batch).empty());
  return cells;
}

/// By brute force. `distances` is as `Domain::distance_matrix` has it, from the sites to the cells.
std::vector<double> right_densities(std::span<const double> distances,
                                    std::span<const double> weights, double bandwidth,
                                    std::span<const double> areas) {
  std::vector<double> sums(areas.size());
  for (std::size_t site = 0; site < weights.size(); ++site) {
    const auto height = [&](std::size_t cell) {
      const double z = distances[site * areas.size() + cell] / bandwidth;
      return z <= 4 ? std::exp(-z * z / 2) : 0;
    };
    double mass = 0;
    for (std::size_t cell = 0; cell < areas.size(); ++cell) mass += areas[cell] * height(cell);
    for (std::size_t cell = 0; cell < areas.size(); ++cell) {
      if (mass > 0) sums[cell] += weights[site] * height(cell) / mass;
      if (std::isnan(distances[cell])) sums[cell] = NAN;
    }
  }
  return sums;
}

/// What should be 0 must be exactly so: no weight crosses a wall.
void expect_densities(std::span<const double> given, std::span<const double> right, double share) {
  ASSERT_EQ(given.size(), right.size());
  for (std::size_t cell = 0; cell < right.size(); ++cell) {
    ASSERT_THAT(given[cell],
                NanSensitiveDoubleNear(right[cell], right[cell] > 0 ? share * right[cell] : 0))
        << "in cell " << cell;
  }
}

std::size_t check_densities(Stage& scene, const DomainMaker& make) {
  Random& random = scene.random();
  const Reference& reference = scene.reference();
  const std::vector<Domain> domains = domains_of(make, random);
  const Box box = bounds(domains[0].outline());
  const std::size_t side = random.pick(std::array{4, 8, 16});
  const Point step = (1 / static_cast<double>(side)) * (box.max - box.min);
  const Grid grid(side + 2, side + 2, {box.min - step, {step.x, 0}, {0, step.y}}, false);
  const double bandwidth = reference.length(box.min, box.max) * std::exp(random.uniform(-4, 0));
  const std::vector<Point> sites = scene.sites(random.pick(std::array{1, 10, 40}));
  std::vector<double> weights(sites.size());
  for (double& weight : weights) weight = random.chance(0.1) ? 0 : random.uniform(0, 5);

  const std::vector<Reference::Place> places = reference.places(sites);
  std::vector<double> distances(sites.size() * grid.size(), NAN);
  for (std::size_t cell = 0; cell < grid.size(); ++cell) {
    const Point centre = grid.centre(cell);
    if (scene.is_moot(centre)) return 0;
    if (!reference.contains(centre)) continue;
    for (std::size_t i = 0; const double d : reference.distances(reference.place(centre), places))
      distances[i++ * grid.size() + cell] = d;
  }
  const std::vector<double> right =
      right_densities(distances, weights, bandwidth, std::vector(grid.size(), step.x * step.y));
  for (const Domain& domain : domains) {
    std::vector<double> cells;
    std::ignore = density(domain, sites, weights, bandwidth, grid, append_to(cells));
    expect_densities(cells, right, 16 * reference.tolerance(4 * bandwidth) / bandwidth);
  }
  return domains.size() * grid.size();
}

TEST(Density, AgreesWithBruteForce) { on_charts(200, check_densities); }
TEST(Density, AgreesWithBruteForceOnSmoothShores) { on_smooth_shores(12, check_densities); }

/// So many columns and rows of a grid, from the given ones on.
Grid window_of(const Grid& grid, std::size_t column, std::size_t row, std::size_t columns,
               std::size_t rows, bool lonlat) {
  Grid::Affine affine = *grid.affine();
  affine.corner = grid.centre(row * grid.columns() + column) - 0.5 * (affine.across + affine.down);
  return {columns, rows, affine, lonlat};
}

/// The window has the densities of the whole grid's `cells`.
void expect_window(const Domain& domain, const std::vector<Point>& sites, double bandwidth,
                   const Grid& grid, std::span<const double> cells, const Grid& window) {
  std::vector<double> right;
  for (const Point centre : centres_of(window))
    right.push_back(cells[grid.cell_at(centre).value()]);
  EXPECT_GT(std::ranges::count_if(right, [](double value) { return value > 0; }), 0);
  expect_densities(densities(domain, sites, bandwidth, window), right, 1e-8);
}

TEST(Density, AgreesWithDistancesInDegreesOverPolesAndTheAntimeridian) {
  const Grid grid(120, 60, {{-180, 90}, {3, 0}, {0, -3}}, true);
  std::vector<double> areas;
  for (const Point centre : centres_of(grid)) {
    areas.push_back(kEarthRadius * kEarthRadius * 3 * kDegree *
                    (std::sin((centre.y + 1.5) * kDegree) - std::sin((centre.y - 1.5) * kDegree)));
  }
  const std::vector<Point> sites{{179, 62}, {-176, 70}, {-175, 59}, {180, 66}};
  const std::vector<Polygon> island{{box_ring({181, 61}, {183, 68})}};
  const Ring sea = box_ring({160, 50}, {200, 80});
  for (const Domain& domain :
       {Domain(sea, {.lonlat = true}), Domain(sea, {.lonlat = true, .close = island}),
        Domain(island, {.lonlat = true, .barrier = true, .extent = {{{-180, -90}, {180, 90}}}})}) {
    for (const double bandwidth : {3e5, 9e5, 3e7}) {
      const std::vector<double> cells = densities(domain, sites, bandwidth, grid);
      expect_densities(cells,
                       right_densities(domain.distance_matrix(sites, centres_of(grid)),
                                       std::vector(sites.size(), 1.0), bandwidth, areas),
                       1e-8);
      for (const std::size_t column : {0, 116})
        expect_window(domain, sites, bandwidth, grid, cells,
                      window_of(grid, column, 5, 4, 6, true));
    }
  }
}

TEST(Density, AWindowHasTheDensitiesOfTheWholeGrid) {
  const Domain domain(std::vector{archipelago()});
  const std::vector<Point> sites{{2, 2}, {41, 50}, {60, 40}, {99, 99}};
  for (const Grid& grid :
       {grid_over(100, 67), Grid(90, 90, {{40.1, -70}, {2, 1.5}, {-1.5, 2}}, false)}) {
    const std::vector<double> cells = densities(domain, sites, 7, grid);
    expect_window(domain, sites, 7, grid, cells, window_of(grid, 35, 35, 5, 3, false));
  }
}

TEST(Density, InOpenWaterItIsTheGaussianHoweverSmallTheGrid) {
  const Domain domain(box_ring({-1e4, -1e4}, {1e4, 1e4}));
  const double peak = 1 / (2 * std::numbers::pi * 1e6 * (1 - std::exp(-8)));
  EXPECT_NEAR(
      densities(domain, {{0, 0}}, 1000, {1, 1, {{-0.01, 0.01}, {0.02, 0}, {0, -0.02}}, false})[0],
      peak, 1e-4 * peak);
}

TEST(Density, SumsToItsWeightsOnAnUnevenGrid) {
  const Domain domain(box_ring({0, 0}, {10, 6}));
  const std::vector<double> cells =
      densities(domain, {{1, 1}, {9, 5}}, 3, {{1, 3, 4, 8}, {5, 3, 2, 0.5}, false});
  const std::array widths{2.0, 1.5, 2.5, 4.0};
  const std::array heights{2.0, 1.5, 1.25, 1.5};
  double sum = 0;
  for (std::size_t i = 0; i < cells.size(); ++i) sum += cells[i] * widths[i % 4] * heights[i / 4];
  EXPECT_NEAR(sum, 2, 1e-12);
  EXPECT_THROW(densities(domain, {{1, 1}}, 3, {{1, 3, 4}, {5}, false}), Error);
  EXPECT_THROW(densities(domain, {{1, 1}}, 3, {{1, 4, 3}, {5, 3}, false}), Error);
}

TEST(Density, KernelsSpanTheBands) {
  // A band has 953 rows, so it ends at y = 14.7. The sites lie before, across and after that.
  const Grid grid = grid_over(110, 1100);
  const std::vector<Point> sites{{20, 50}, {40, 16}, {60, 14.5}, {80, 10.8}, {100, 5}};
  const std::vector<double> cells = densities(Domain(box_ring({0, 0}, {110, 110})), sites, 1, grid);
  for (const Point site : sites) {
    for (const double north : {-3.05, 3.05}) {
      EXPECT_NEAR(cells[*grid.cell_at(site + Point{0.05, north})],
                  std::exp(-(0.05 * 0.05 + north * north) / 2) /
                      (2 * std::numbers::pi * (1 - std::exp(-8))),
                  1e-7);
    }
  }
}

TEST(Density, WarnsOfSitesThatTheEdgeOfAnExtentHoldsIn) {
  const std::vector<Polygon> wall{{box_ring({-5, 18}, {25, 19})}};
  const Domain sea(wall, {.barrier = true, .extent = Extent{{0, 0}, {20, 20}}});
  const auto warnings = [&](const std::vector<Point>& sites) {
    std::vector<double> cells;
    return density(sea, sites, {}, 1.5, grid_over(20, 20), append_to(cells));
  };
  EXPECT_TRUE(warnings({{10, 10}, {10, 17.5}}).empty());
  EXPECT_THAT(warnings({{10, 10}, {2, 10}}).at(0).message, HasSubstr("1 site is within 2"));
}

TEST(Density, WarnsOfCoarseCells) {
  // A creek runs east, between two rows of centres.
  const Domain domain(
      std::vector<Polygon>{{box_ring({0, 0}, {4, 20})}, {box_ring({0, 9.9}, {20, 10.1})}});
  const auto warnings = [&](const std::vector<Point>& sites, double bandwidth) {
    std::vector<double> cells;
    std::string all;
    for (const Warning& warning :
         density(domain, sites, {}, bandwidth, grid_over(20, 20), append_to(cells))) {
      EXPECT_EQ(warning.code, Warning::Code::kCoarseCells);
      all += warning.message;
    }
    return all;
  };
  EXPECT_THAT(warnings({{2, 2}, {19, 10}, {19, 10}, {5, 10}}, 1), HasSubstr("2 sites, with 50%"));
  EXPECT_THAT(warnings({{2, 2}}, 0.3), HasSubstr("over twice as wide"));
  EXPECT_THAT(warnings({{2, 2}, {6.5, 10}}, 1), HasSubstr("for 1 site, with 50% of the weight"));
  EXPECT_EQ(warnings({{2, 2}}, 0.5), "");
  EXPECT_EQ(warnings({}, 0.1), "");
}

TEST(Density, RefusesWhatIsUnsound) {
  const Domain domain(box_ring({0, 0}, {9, 9}));
  const auto run = [&](Point site, const std::vector<double>& weights, double bandwidth) {
    std::ignore =
        density(domain, {&site, 1}, weights, bandwidth, grid_over(9, 9), [](auto, auto) {});
  };
  EXPECT_THROW(run({10, 1}, {}, 1), Error);
  EXPECT_THROW(run({1, 1}, {1, 1}, 1), Error);
  for (const double bad : {-1.0, kInfinity, double{NAN}}) {
    EXPECT_THROW(run({1, 1}, {bad}, 1), Error);
    EXPECT_THROW(run({1, 1}, {}, bad), Error);
  }
  EXPECT_THROW(run({1, 1}, {}, 0), Error);
}

TEST(Density, ThreadsChangeNoBit) {
  const Domain domain(std::vector{archipelago()});
  std::vector<Point> sites = centres_of(grid_over(100, 23));
  std::erase_if(sites, [&](Point site) { return !domain.contains(site); });
  // Waves start from the sites, and then from the cells.
  for (const Grid& grid : {grid_over(100, 100), grid_over(100, 15)}) {
    const auto raster = [&](const Batch& batch) {
      return densities(domain, sites, 6, grid, batch);
    };
    EXPECT_TRUE(have_same_bits(raster({1}), raster({3})));
    expect_progress_and_stop(grid.size(), raster);
  }
}

}  // namespace
}  // namespace nearway::testing
