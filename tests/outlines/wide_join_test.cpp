// Joins at the antimeridian, and joins that are far wider than the polygons' detail.
#include <gmock/gmock.h>

#include "api/degrees.h"
#include "nearway/domain.h"
#include "nearway/shapes.h"

namespace nearway::testing {
namespace {

TEST(JoinAtTheSeam, ConnectsSquaresThatTouchHoweverTheirLongitudesAreWritten) {
  const std::vector<std::pair<double, double>> meridians{
      {20, 20}, {180, 180}, {-180, -180}, {180, -180}, {360, 0}};
  for (const auto& [east, west] : meridians) {
    for (const double width : {0.001, 0.01, 0.03, 1.0}) {
      SCOPED_TRACE(::testing::Message() << east << " " << west << " " << width);
      const std::vector<Polygon> squares{{box(east - 1, 50, east, 51)},
                                         {box(west, 51, west + 1, 52)}};
      const Domain land(join(squares, width, true), {.lonlat = true});
      EXPECT_NEAR(land.distance({east - 0.5, 50.5}, {west + 0.5, 51.5}).value(), 131'381, 1);
      EXPECT_THAT(land.info().repairs, ::testing::IsEmpty());
    }
  }
}

TEST(JoinAtTheSeam, ClosesOnlyAGapThatIsNarrowEnough) {
  // The gap is 2.2 km wide.
  const std::vector<Polygon> shores{{box(179, 0, 179.99, 1)}, {box(-179.99, 0, -179, 1)}};
  EXPECT_EQ(Domain(join(shores, 2300, true), {.lonlat = true}).info().parts, 1);
  EXPECT_EQ(Domain(join(shores, 2100, true), {.lonlat = true}).info().parts, 2);
}

TEST(WideJoin, FillsAStraitWhosePatchesWouldCrossTooOften) {
  std::vector<Polygon> shores{{{{100, -50}, {0, -50}}}, {{{100, 60}, {0, 60}}}};
  for (int x = 0; x <= 100; ++x) {
    shores[0].outer.push_back({1.0 * x, x * (100 - x) / 1e4});
    shores[1].outer.push_back({1.0 * x, 10 - x * (100 - x) / 2e4});
  }
  const Domain land(join(shores, 18, false));
  EXPECT_EQ(land.info().parts, 1);
  EXPECT_NEAR(land.info().area, 100 * 110, 1e-3);
}

}  // namespace
}  // namespace nearway::testing
