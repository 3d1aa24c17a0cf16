#include "nearway/world.h"

#include <gmock/gmock.h>

#include "nearway/domain.h"

namespace nearway {
namespace {

// The counts are those of Natural Earth's file, less its slivers and Null Island.
TEST(WorldLand, BuildsWithNoRepairAndNoHairline) {
  const std::vector<Polygon> polygons = world_land();
  const Domain land(polygons, {.lonlat = true});
  const Domain ocean(polygons, {.lonlat = true, .barrier = true});
  for (const Domain* domain : {&land, &ocean}) {
    EXPECT_THAT(domain->info().repairs, ::testing::IsEmpty());
    EXPECT_FALSE(domain->info().gap);
  }
  EXPECT_EQ(land.info().parts, 7005);
  EXPECT_EQ(ocean.info().parts, 1326);
  EXPECT_NEAR(land.info().area / 1e6, 145'465'170, 100);

  constexpr Point kNullIsland{0, 0};
  constexpr Point kCaspian{51, 42};
  for (const Point wet : {kNullIsland, kCaspian, Point{0, 90}, Point{180, 0}})
    EXPECT_TRUE(ocean.contains(wet) && !land.contains(wet)) << wet.x << ", " << wet.y;
  constexpr Point kChukotka{180, 67};
  for (const Point dry : {kChukotka, Point{0, -90}, Point{2.35, 48.85}})
    EXPECT_TRUE(land.contains(dry) && !ocean.contains(dry)) << dry.x << ", " << dry.y;
}

}  // namespace
}  // namespace nearway
