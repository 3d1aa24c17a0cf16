// Domains that span the globe, as people's files draw them.
#include <cmath>

#include "api/degrees.h"
#include "api/samples.h"
#include "nearway/checks.h"
#include "support/random.h"

namespace nearway::testing {
namespace {

double degrees(const Domain& domain, Point from, Point to) {
  return domain.distance(from, to).value_or(0) / kMetresPerDegree;
}

TEST(World, WithNoLandDistancesAreGreatCircles) {
  const std::array globes{
      Domain(std::vector<Polygon>(), {.lonlat = true, .barrier = true}),
      Domain(box(-180, -90, 180, 90), {.lonlat = true}),
      Domain(box(20.1, -90, 380.1, 90), {.lonlat = true}),
      Domain(Ring(),
             {.lonlat = true, .barrier = true, .extent = Extent{{20.1, -90}, {380.1, 90}}})};
  Random random(1);
  for (const Domain& globe : globes) {
    EXPECT_EQ(globe.info().parts, 1);
    EXPECT_EQ(globe.info().holes, 0);
    for (int i = 0; i < 200; ++i) {
      const Point from{random.uniform(-360, 360), random.uniform(-90, 90)};
      const Point to{random.uniform(-360, 360), random.uniform(-90, 90)};
      ASSERT_NEAR(globe.distance(from, to).value_or(0), globe.straight_distance(from, to), 1e-6);
    }
    EXPECT_NEAR(degrees(globe, {7, 90}, {-100, -90}), 180, 1e-12);
  }
}

TEST(World, APathMayBeLongerThanHalfATurn) {
  const Domain belt(Ring{{1, -1}, {180, -1}, {359, -1}, {359, 1}, {180, 1}, {1, 1}},
                    {.lonlat = true});
  EXPECT_NEAR(degrees(belt, {2, 0}, {358, 0}), 356, 0.06);
  const std::vector<Point> path = belt.path({2, 0}, {358, 0});
  EXPECT_EQ(path.back(), (Point{358, 0}));
}

TEST(World, ABeltOfLandPartsTwoOceans) {
  const Domain seas(box(-180, -1, 180, 1),
                    {.lonlat = true, .barrier = true, .extent = Extent{{0, -90}, {360, 90}}});
  EXPECT_EQ(seas.info().parts, 2);
  EXPECT_EQ(seas.distance({0, 2}, {0, -2}), INFINITY);
  EXPECT_NEAR(degrees(seas, {0, -2}, {180, -2}), 176, 1e-9);
  EXPECT_FALSE(seas.contains({10, 0.9999999}));
  EXPECT_TRUE(seas.contains({10, 1}));
  EXPECT_NEAR(degrees(seas, {10.123, 1}, {10.123, 3}), 2, 1e-5);
}

TEST(World, AnOceanThatStopsAHairShortOfTheSeamIsJoined) {
  const Domain ocean(box(-179.999, -60, 179.999, 60), {.lonlat = true});
  EXPECT_NEAR(degrees(ocean, {179, 0}, {-179, 0}), 2, 1e-9);
  ASSERT_EQ(ocean.info().repairs.size(), 1);
  EXPECT_THAT(ocean.info().repairs[0].what, ::testing::HasSubstr("0.002° short"));
  const std::vector<Polygon> halves{{box(-179.9, -60, 0, 60)}, {box(0, -60, 179.9, 60)}};
  EXPECT_GT(degrees(Domain(halves, {.lonlat = true}), {179, 0}, {-179, 0}), 180);
}

TEST(World, EveryLongitudeNamesThePole) {
  const Domain wedge(box(10, 80, 20, 90), {.lonlat = true});
  EXPECT_NEAR(degrees(wedge, {0, 90}, {15, 85}), 5, 1e-9);
  EXPECT_FALSE(wedge.contains({0, -90}));
}

TEST(World, NoRouteCouldBeShorterBeyondTheSeamOrAPole) {
  const auto warns = [](Extent extent) {
    const Checker checker(
        Domain(box(170, -20, 175, 20), {.lonlat = true, .barrier = true, .extent = extent}),
        {[](std::string_view option, std::string_view) { return std::string(option); }});
    EdgeWatch watch(checker);
    const Point from{160, 0};
    const Point to{-170, 0};
    watch.add(from, to, checker.domain().distance(from, to).value());
    return !watch.warnings().empty();
  };
  EXPECT_FALSE(warns({{-180, -90}, {180, 90}}));
  EXPECT_TRUE(warns({{-180, -10}, {180, 90}}));
}

}  // namespace
}  // namespace nearway::testing
