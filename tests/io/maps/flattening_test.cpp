#include "io/maps/flattening.h"

#include <gtest/gtest.h>

#include <array>
#include <cmath>

#include "geometry/point.h"

namespace nearway::io {
namespace {

/// All but a southern continent that closes through the pole, and islands on both sides of the
/// Earth.
Domain ocean() {
  return Domain(std::vector<Polygon>{{Box{{-180, -90}, {180, -70}}.ring()},
                                     {Box{{170, 10}, {190, 20}}.ring()},
                                     {Box{{-10, 10}, {30, 40}}.ring()}},
                {.lonlat = true, .barrier = true});
}

Flattening flattened(const Domain& domain, const Line& route) {
  Spread spread;
  spread.add(route);
  return {domain, Crs::wgs84(), spread};
}

TEST(FlatteningTest, AWorldMapKeepsTheAreaWhereverItIsCut) {
  const Domain sea = ocean();
  for (const Line& route : {Line{{-40, 0}, {40, 0}}, Line{{140, 0}, {220, 0}},
                            Line{{40, 0}, {130, 0}}, Line{{0, 60}, {170, 85}}}) {
    const Flattening flat = flattened(sea, route);
    double area = 0;
    for (const Ring& ring : flat.land().rings) area += signed_area(ring);
    EXPECT_NEAR(area / sea.info().area, 1, 1e-3) << flat.description();
  }
}

TEST(FlatteningTest, TheSeamInMidMapIsNoCoast) {
  const Flattening flat = flattened(ocean(), {{141, 0}, {219, 0}});
  ASSERT_EQ(flat.point({180, 0}).x, 0);
  for (const Line& line : flat.land().coast.value()) {
    for (std::size_t i = 1; i < line.size(); ++i)
      EXPECT_FALSE(line[i - 1].x == 0 && line[i].x == 0);
  }
}

TEST(FlatteningTest, RoutesAreCutAtTheEdgeButNotRoundAPole) {
  const Domain sea = ocean();
  const std::array route{route_line(sea, {150, 60}, {-150, 60})};
  const std::vector<Line> pieces = flattened(sea, {}).lines(route);
  ASSERT_EQ(pieces.size(), 2);
  EXPECT_DOUBLE_EQ(pieces[0].back().x, -pieces[1].front().x);
  EXPECT_DOUBLE_EQ(pieces[0].back().y, pieces[1].front().y);
  EXPECT_EQ(flattened(sea, {{-80, 60}, {80, 85}}).lines(route).size(), 1);
}

}  // namespace
}  // namespace nearway::io
