#include <gmock/gmock.h>

#include <cmath>
#include <numeric>
#include <optional>

#include "api/domain_impl.h"
#include "api/properties/judge.h"
#include "api/properties/worlds.h"
#include "surfaces/rasters.h"

namespace nearway::testing {
namespace {

using ::testing::DoubleEq;
using ::testing::DoubleNear;
using ::testing::ElementsAre;
using ::testing::IsNan;

struct Mean {
  double value;
  double error = 1e-12;
};

/// By brute force, for values from 0 to 1. None where rounding could change which sites count.
std::optional<Mean> right_mean(const Reference& reference, std::span<const Point> sites,
                               std::span<const double> values, std::span<const double> distances,
                               const InterpolateOptions& options) {
  std::vector<std::size_t> order;
  for (std::size_t i = 0; i < sites.size(); ++i) {
    if (std::isinf(distances[i])) continue;
    if (std::abs(distances[i] - options.max_distance) <= reference.tolerance(distances[i]))
      return std::nullopt;
    if (distances[i] <= options.max_distance) order.push_back(i);
  }
  if (order.empty()) return Mean{NAN};
  std::ranges::sort(order, {}, [&](std::size_t i) { return distances[i]; });
  const std::size_t k = std::min(options.k, order.size());
  const std::size_t last = order[k - 1];
  const double nearest = distances[order[0]];
  const auto is_twin = [&](std::size_t i) { return sites[i] == sites[last]; };
  const auto twins_share =
      static_cast<double>(std::ranges::count_if(std::span(order).first(k), is_twin)) /
      static_cast<double>(std::ranges::count_if(order, is_twin));
  double sum = 0;
  double weights = 0;
  for (const std::size_t i : order) {
    const double tolerance = reference.tolerance(distances[i]);
    if (k < order.size() && !is_twin(i) &&
        std::abs(distances[i] - distances[last]) <= 100 * tolerance)
      return std::nullopt;
    if (distances[i] < 1e3 * tolerance && (nearest > 0 || sites[i] != sites[order[0]]))
      return std::nullopt;
    if (distances[i] > distances[last] || (nearest == 0 && distances[i] > 0)) continue;
    const double weight = (is_twin(i) ? twins_share : 1) *
                          (nearest == 0 ? 1 : std::pow(distances[i], -options.power));
    sum += weight * values[i];
    weights += weight;
  }
  const double error = nearest > 0 ? reference.tolerance(nearest) / nearest : 0;
  return Mean{sum / weights, 1e-12 + 4 * options.power * error};
}

std::size_t check_means(Stage& scene, const DomainMaker& make) {
  Random& random = scene.random();
  const Reference& reference = scene.reference();
  const std::vector<Point> sites = scene.sites(random.pick(std::array{1, 5, 30, 90}));
  const std::vector<Point> points = scene.queries(random.pick(std::array{3, 60, 60}));
  std::vector<double> values(sites.size());
  for (double& value : values) value = random.uniform(0, 1);
  InterpolateOptions options{random.pick(std::array<std::size_t, 5>{1, 2, 5, 20, Wanted::kAll}),
                             random.pick(std::array{0.0, 1.0, 2.0, 3.5})};
  if (random.chance(0.3))
    options.max_distance = random.uniform(0.5, 2) * reference.length(sites[0], points[0]);

  const std::vector<Reference::Place> places = reference.places(sites);
  std::vector<std::optional<Mean>> right;
  for (const Point point : points) {
    right.push_back(right_mean(reference, sites, values,
                               reference.distances(reference.place(point), places), options));
  }
  std::size_t checked = 0;
  for (const Domain& domain : domains_of(make, random)) {
    const std::vector<double> means = interpolate(domain, sites, values, points, options);
    for (std::size_t i = 0; i < points.size(); ++i) {
      if (!right[i]) continue;
      EXPECT_THAT(means[i], ::testing::NanSensitiveDoubleNear(right[i]->value, right[i]->error))
          << "at " << text_of(points[i]) << ", with k = " << options.k;
      if (::testing::Test::HasFailure()) return checked;
      ++checked;
    }
  }
  return checked;
}

TEST(Interpolate, AgreesWithBruteForce) { on_charts(300, check_means); }
TEST(Interpolate, AgreesWithBruteForceOnSmoothShores) { on_smooth_shores(24, check_means); }
TEST(Interpolate, AgreesWithBruteForceOnTheGlobe) {
  on_facets(40, check_means);
  on_cells_with_short_coasts(5, check_means);
}

/// The same polygon, served by an index and by waves.
std::vector<Domain> both_ways(const Polygon& polygon) {
  std::vector<Domain> domains;
  for (const Use use : {Use::kNever, Use::kAlways}) {
    domains.emplace_back(std::make_shared<Domain::Impl>(std::vector{polygon}, DomainOptions(),
                                                        only(SpeedUp::kSiteWaves, use)));
  }
  return domains;
}

double mean_at(const Domain& domain, const std::vector<Point>& sites,
               const std::vector<double>& values, Point point, InterpolateOptions options = {}) {
  return interpolate(domain, sites, values, {&point, 1}, options)[0];
}

TEST(Interpolate, SitesThatTieShareTheLastPlaces) {
  // The first is nearest, and twelve more lie 5 away.
  std::vector<Point> sites{{1, 0}};
  for (const Point p : {Point{5, 0}, {4, 3}, {3, 4}})
    sites.insert(sites.end(), {p, {-p.y, p.x}, {-p.x, -p.y}, {p.y, -p.x}});
  std::vector<double> values(sites.size());
  std::iota(values.begin(), values.end(), 0);
  for (const Domain& domain : both_ways({box_ring({-9, -9}, {9, 9})})) {
    EXPECT_NEAR(mean_at(domain, sites, values, {0, 0}, {2, 0}), 6.5 / 2, 1e-12);
    EXPECT_NEAR(mean_at(domain, sites, values, {0, 0}, {3, 1}), 0.4 * 6.5 / 1.4, 1e-12);
  }
}

TEST(Interpolate, OnASiteItIsTheMeanOfAllThatAreThere) {
  for (const Domain& domain : both_ways({box_ring({0, 0}, {9, 9})})) {
    for (const double power : {0, 2}) {
      EXPECT_THAT(
          mean_at(domain, {{1, 1}, {1, 1}, {2, 2}, {1, 1}}, {1, 2, 100, 6}, {1, 1}, {2, power}),
          DoubleEq(3));
    }
  }
}

TEST(Interpolate, NothingOverflows) {
  const Domain domain(box_ring({-1e9, -1e9}, {1e9, 1e9}));
  EXPECT_EQ(mean_at(domain, {{1e-100, 0}, {0, 5}}, {1, 2}, {0, 0}, {.power = 50}), 1);
  EXPECT_EQ(mean_at(domain, {{1e8, 0}, {0, 9e8}}, {1, 2}, {0, 0}, {.power = 1e6}), 1);
  EXPECT_EQ(mean_at(domain, {{1, 0}, {0, 1}}, {1.5e308, 1.5e308}, {0, 0}), 1.5e308);
  EXPECT_EQ(mean_at(domain, {{1, 0}, {0, 1}}, {1.5e308, -1.5e308}, {0, 0}), 0);
}

TEST(Interpolate, HasNoValueWhereNoSiteReaches) {
  const Domain domain(
      std::vector<Polygon>{{box_ring({0, 0}, {9, 9})}, {box_ring({10, 0}, {19, 9})}});
  const std::vector<Point> points{{4, 5}, {8, 8}, {11, 1}, {9.5, 1}, {NAN, 0}};
  EXPECT_THAT(interpolate(domain, {{{1, 1}}}, {{7}}, points, {.max_distance = 5}),
              ElementsAre(7, IsNan(), IsNan(), IsNan(), IsNan()));
  EXPECT_THAT(interpolate(domain, {}, {}, points), ::testing::Each(IsNan()));
  EXPECT_TRUE(interpolate(domain, {{{1, 1}}}, {{7}}, {}).empty());
}

TEST(Interpolate, RefusesWhatIsUnsound) {
  const Domain domain(box_ring({0, 0}, {9, 9}));
  EXPECT_THROW(mean_at(domain, {{10, 1}}, {1}, {1, 1}), Error);
  EXPECT_THROW(mean_at(domain, {{1, 1}}, {}, {1, 1}), Error);
  EXPECT_THROW(mean_at(domain, {{1, 1}}, {NAN}, {1, 1}), Error);
  for (const InterpolateOptions options :
       {InterpolateOptions{.k = 0}, {.power = -1}, {.power = NAN}, {.max_distance = -1}})
    EXPECT_THROW(mean_at(domain, {{1, 1}}, {1}, {1, 1}, options), Error);
}

TEST(Interpolate, StaysOnTheSphere) {
  const Ring sea = box_ring({170, 50}, {190, 70});
  const std::vector<Point> sites{{175, 55}, {-175, 65}};
  const Domain sphere(sea, {.lonlat = true});
  const double ratio =
      *sphere.distance(sites[0], {180, 62}) / *sphere.distance(sites[1], {180, 62});
  EXPECT_THAT(mean_at(Domain(sea, {.lonlat = true, .ellipsoid = true}), sites, {0, 1}, {180, 62},
                      {.power = 1}),
              DoubleNear(ratio / (1 + ratio), 1e-12));
}

TEST(Interpolate, NeitherThreadsNorTheOrderOfSitesChangeABit) {
  const Grid grid = grid_over(100, 70);
  Random random(1);
  for (const Domain& domain : both_ways(archipelago())) {
    std::vector<Point> sites;
    std::vector<double> values;
    while (sites.size() < 60) {
      const Point site{random.uniform(0, 100), random.uniform(0, 100)};
      if (!domain.contains(site)) continue;
      sites.push_back(site);
      values.push_back(random.uniform(0, 1));
    }
    for (const std::size_t k : {std::size_t{4}, Wanted::kAll}) {
      const auto raster = [&](const Batch& batch) {
        std::vector<double> cells;
        interpolate(domain, sites, values, grid, append_to(cells), {k}, batch);
        return cells;
      };
      const std::vector<double> alone = raster({1});
      std::ranges::reverse(sites);
      std::ranges::reverse(values);
      EXPECT_TRUE(have_same_bits(alone, raster({3})));
      EXPECT_TRUE(have_same_bits(alone, interpolate(domain, sites, values, centres_of(grid), {k})));
      if (k == 4) expect_progress_and_stop(grid.size(), raster);
    }
  }
}

}  // namespace
}  // namespace nearway::testing
