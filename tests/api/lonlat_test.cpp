// Longitude and latitude, from the user's polygons to distances on the sphere.
#include <cmath>
#include <numbers>

#include "api/degrees.h"
#include "api/samples.h"
#include "mesh/mask.h"
#include "nearway/index.h"
#include "support/scene.h"

namespace nearway::testing {
namespace {

Point gnomonic(Point lonlat, Point centre) {
  const double turn = (lonlat.x - centre.x) / kRadian;
  const double y = lonlat.y / kRadian;
  const double y0 = centre.y / kRadian;
  const double scale =
      6371008.8 / (std::sin(y0) * std::sin(y) + std::cos(y0) * std::cos(y) * std::cos(turn));
  return {scale * std::cos(y) * std::sin(turn),
          scale * (std::cos(y0) * std::sin(y) - std::sin(y0) * std::cos(y) * std::cos(turn))};
}

// The shapes are a few kilometres across, so that no edge is split.
TEST(LonLat, MatchesBruteForceAnywhereAndHoweverLongitudesAreWritten) {
  int checked = 0;
  for (std::uint64_t seed = 0; seed < 120; ++seed) {
    Random random(seed);
    const Point centre{random.pick(std::vector{179.99, -0.01, 200.0, -180.01}),
                       random.uniform(-70, 70)};
    const bool wraps = random.chance(0.5);
    const auto place = [&](Point p) {
      const double x = centre.x + p.x / 1024;
      return Point{wraps ? std::remainder(x, 360) : x, centre.y + p.y / 1024};
    };
    const Polygon shape =
        with_islands(random, random_polygon(random, 12), static_cast<int>(seed % 4), false);
    const auto mapped = [&](auto move) {
      Polygon polygon = shape;
      std::ranges::transform(polygon.outer, polygon.outer.begin(), move);
      for (Ring& hole : polygon.holes) std::ranges::transform(hole, hole.begin(), move);
      return std::vector{polygon};
    };
    const auto project = [&](Point p) { return gnomonic(place(p), centre); };
    const Domain domain(mapped(place), {.lonlat = true});
    const Reference reference(mapped(project), Surface::kSphere);
    SCOPED_TRACE(seed);
    EXPECT_EQ(domain.info().parts, 1);
    for (int i = 0; i < 100; ++i) {
      const Point from{random.uniform(0, 20), random.uniform(0, 20)};
      const Point to{random.uniform(0, 20), random.uniform(0, 20)};
      const std::optional<double> expected = reference.distance(project(from), project(to));
      const std::optional<double> found = domain.distance(place(from), place(to));
      ASSERT_EQ(found.has_value(), expected.has_value());
      if (!found || !expected) continue;
      ASSERT_NEAR(*found, *expected, 1e-6);
      ++checked;
    }
  }
  EXPECT_GT(checked, 500);
}

TEST(LonLat, APathCrossesThePoleHoweverTheCapIsDrawn) {
  Ring round;
  for (int x = -180; x < 180; x += 10) round.push_back({1.0 * x, -70});
  Ring closed = round;
  closed.insert(closed.end(), {{180, -70}, {180, -90}, {-180, -90}});
  for (const Ring& ring : {round, closed, box(-180, -90, 180, -70), box(0, -90, 360, -70)}) {
    const Domain cap(ring, {.lonlat = true});
    EXPECT_EQ(cap.info().parts + cap.info().holes, 1);
    EXPECT_NEAR(cap.distance({10, -80}, {-170, -75}).value_or(0), 25 * kMetresPerDegree, 1e-6);
    EXPECT_NEAR(cap.distance({33, -90}, {180, -75}).value_or(0), 15 * kMetresPerDegree, 1e-6);
    EXPECT_NEAR(cap.info().area,
                2 * std::numbers::pi * std::pow(6371008.8, 2) * (1 - std::sin(70 / kRadian)), 1e3);
  }
}

TEST(LonLat, AnEdgeFollowsItsParallelAndHoldsItsOwnPoints) {
  const Domain band(box(0, 59, 40, 60), {.lonlat = true});
  EXPECT_NEAR(band.distance({0, 60}, {40, 60}).value_or(0), 20 * kMetresPerDegree, 1);
  for (double x = 0; x < 40; x += 0.0137) {
    ASSERT_NEAR(band.distance({x, 59}, {x, 60}).value_or(0), kMetresPerDegree, 1) << x;
    ASSERT_FALSE(band.contains({x, 60.0000001}));
  }
  EXPECT_EQ(band.path({0, 59.9}, {40, 59.9}).back(), (Point{40, 59.9}));
}

TEST(LonLat, AnExtentClipsAnOcean) {
  const std::vector<Polygon> ocean{{box(-180, -60, 180, 60)}};
  const Domain pacific(ocean, {.lonlat = true, .extent = Extent{{120, -40}, {-110, 40}}});
  EXPECT_NEAR(pacific.distance({120, 0}, {-110, 0}).value_or(0), 130 * kMetresPerDegree, 1e-5);
  EXPECT_FALSE(pacific.contains({0, 0}));
  EXPECT_THAT([] { Domain(box(0, 0, 5e5, 6e6), {.lonlat = true}); },
              refuses("not a longitude and a latitude"));
}

TEST(LonLat, BarriersEitherSideOfTheAntimeridianShareASea) {
  const std::vector<Polygon> isles{{box(179, -1, 179.9999999, 1)}, {box(-180, -1, -179, 1)}};
  const std::vector<Point> ends{{178, 0}, {-178, 0}};
  const Domain sea(isles, {.lonlat = true, .barrier = true, .around = ends});
  EXPECT_EQ(sea.info().holes, 1);
  EXPECT_NEAR(sea.distance(ends[0], ends[1]).value_or(0) / kMetresPerDegree, 2 + 2 * std::sqrt(2),
              1e-3);
  EXPECT_EQ(sea.nearest_point({-179.1, 0.5}), (Point{181, 0.5}));
}

TEST(Masks, TraceExactlyTheirCellsAndJoinThemOnlyBySides) {
  Random random(1);
  for (int round = 0; round < 200; ++round) {
    Mask mask{1 + random.index(9), 1 + random.index(9), {1}};
    while (mask.cells.size() < mask.columns * mask.rows)
      mask.cells.push_back(random.chance(0.65) ? 1 : 0);
    const std::vector<Polygon> polygons = trace(mask);
    const Domain domain(polygons);
    EXPECT_EQ(domain.info().parts, polygons.size());
    EXPECT_TRUE(domain.info().repairs.empty());
    for (std::size_t i = 0; i < mask.cells.size(); ++i) {
      const std::size_t row = i / mask.columns;
      ASSERT_EQ(domain.contains(
                    {static_cast<double>(i % mask.columns) + 0.5, static_cast<double>(row) + 0.5}),
                mask.cells[i] == 1);
    }
  }
  EXPECT_EQ(trace({2, 2, {1, 0, 0, 1}}).size(), 2);
}

TEST(Holes, OneThatTouchesTheOuterRingIsFilledToo) {
  const std::vector<Polygon> land{{box(0, 0, 10, 10), {{{5, 0}, {6, 4}, {4, 4}}}}};
  EXPECT_EQ(Domain(land, {.fill_holes = 4.1}).distance({3, 1}, {7, 1}), 4);
  EXPECT_GT(Domain(land, {.fill_holes = 4}).distance({3, 1}, {7, 1}), 8);
}

}  // namespace
}  // namespace nearway::testing
