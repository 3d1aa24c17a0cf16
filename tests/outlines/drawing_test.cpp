#include "nearway/drawing.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>

#include "geometry/box.h"
#include "geometry/point.h"

namespace nearway {
namespace {

using Points = std::vector<Point>;

/// In the domain's coordinates.
double coast_length(const Domain& domain) {
  double length = 0;
  for (const Points& line : coastlines(domain)) {
    for (std::size_t i = 1; i < line.size(); ++i)
      length += std::hypot(line[i].x - line[i - 1].x, line[i].y - line[i - 1].y);
  }
  return length;
}

TEST(CoastlinesTest, AnIslandsCoastIsItsRing) {
  const auto lines = coastlines(Domain(Box{{0, 0}, {4, 3}}.ring()));
  ASSERT_EQ(lines.size(), 1);
  EXPECT_EQ(lines[0].size(), 5);
  EXPECT_EQ(lines[0].front(), lines[0].back());
}

TEST(CoastlinesTest, AnExtentIsNoCoast) {
  const Ring land = Box{{0, 0}, {4, 3}}.ring();
  EXPECT_DOUBLE_EQ(coast_length(Domain(land, {.extent = Extent{{1, -1}, {9, 9}}})), 9);
  EXPECT_DOUBLE_EQ(coast_length(Domain(land, {.barrier = true})), 14);
}

TEST(CoastlinesTest, ACapHasOnlyItsParallel) {
  const Ring cap = Box{{-180, -90}, {180, -70}}.ring();
  EXPECT_DOUBLE_EQ(coast_length(Domain(cap, {.lonlat = true})), 360);
  EXPECT_DOUBLE_EQ(coast_length(Domain(cap, {.lonlat = true, .barrier = true})), 360);
}

TEST(CoastlinesTest, TheSeamIsCoastWhereOnlyOneSideIsInside) {
  const std::vector<Polygon> halves{{Box{{170, 0}, {180, 10}}.ring()},
                                    {Box{{-180, 4}, {-170, 12}}.ring()}};
  EXPECT_DOUBLE_EQ(coast_length(Domain(halves, {.lonlat = true})), 40 + 36 - 2 * 6);
}

TEST(CoastlinesTest, TheWholeGlobeHasNone) {
  EXPECT_THAT(coastlines(Domain(Ring(), {.lonlat = true, .barrier = true})), ::testing::IsEmpty());
}

TEST(GreatCirclesTest, BulgeTowardThePoleAndDoNotJump) {
  const Points line = along_great_circles(Points{{135, 45}, {-135, 45}});
  EXPECT_EQ(line.back(), (Point{225, 45}));
  EXPECT_NEAR(bounds(line).max.y, 54.7356, 1e-3);
}

TEST(CutTest, ALineLeavesOneEdgeWhereItEntersTheOther) {
  EXPECT_EQ(
      cut_at_meridian(Points{{170, 0}, {190, 10}, {170, 20}}, -180),
      (std::vector<Points>{
          {{170, 0}, {180, 5}}, {{180, 15}, {170, 20}}, {{-180, 5}, {-170, 10}, {-180, 15}}}));
}

TEST(CutTest, ALineThatOnlyTouchesOrFollowsTheEdgeStaysWhole) {
  EXPECT_EQ(cut_at_meridian(Points{{-10, 0}, {0, 5}}, 0),
            (std::vector<Points>{{{350, 0}, {360, 5}}}));
  EXPECT_EQ(cut_at_meridian(Points{{360, 0}, {360, 5}}, 0),
            (std::vector<Points>{{{0, 0}, {0, 5}}}));
  EXPECT_THROW(cut_at_meridian(Points{{0, 0}, {kInfinity, 5}}, 0), Error);
}

}  // namespace
}  // namespace nearway
