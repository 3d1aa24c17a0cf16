#include "frontend/region.h"

#include <gmock/gmock.h>

#include <cmath>
#include <tuple>

namespace nearway::frontend {
namespace {

/// A wide island, and a strip of land that makes the map one of the world.
Domain sea_round(std::span<const Point> points) {
  const std::vector<Polygon> land{{{{-179, -89}, {179, -89}, {179, -88}, {-179, -88}}},
                                  {{{0, 0}, {2, 0}, {2, 2}, {0, 2}}}};
  return domain_for_points(
      land, {.lonlat = true, .barrier = true, .around = points, .only_around = true});
}

TEST(Region, ServesItsOwnPointsAndTheirNearest) {
  std::vector<Point> points{{-0.1, 1}, {1, 0.01}, {NAN, NAN}};
  const Domain sea = sea_round(points);
  EXPECT_FALSE(check_promised(sea, points, "ports"));
  std::ignore = sea.snap(points, INFINITY);
  EXPECT_FALSE(check_promised(sea, points, "ports"));

  points.push_back({-0.2, 1});
  const Warning warning = check_promised(sea, points, "ports").value();
  EXPECT_EQ(warning.place, "ports");
  EXPECT_THAT(warning.message, ::testing::StartsWith("1 point is not among"));
  EXPECT_TRUE(check_whole(sea, "domain"));
}

TEST(Region, IsTheWholeForPointsThatAreFarApartOrAstray) {
  const std::vector<Point> apart{{-1, 1}, {150, 1}};
  const std::vector<Point> inland(10, {1, 1});
  for (const auto& points : {apart, inland}) {
    const Domain sea = sea_round(points);
    EXPECT_TRUE(sea.contains({-90, 0}));
    EXPECT_FALSE(check_promised(sea, std::vector<Point>{{-90, 0}}, "ports"));
    EXPECT_FALSE(check_whole(sea, "domain"));
  }
}

}  // namespace
}  // namespace nearway::frontend
