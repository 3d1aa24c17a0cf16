// Polygons that open and close a domain.
#include <cmath>

#include "api/degrees.h"
#include "api/samples.h"

namespace nearway::testing {
namespace {

TEST(Shaping, ClosingWinsOverOpening) {
  const std::vector<Polygon> ponds{{box(0, 0, 4, 4)}, {box(6, 0, 10, 4)}};
  const std::vector<Polygon> canal{{box(3, 1, 7, 3)}};
  const std::vector<Polygon> dam{{box(4.5, 0, 5.5, 4)}};
  EXPECT_EQ(Domain(ponds, {.open = canal}).distance({1, 2}, {9, 2}), 8);
  EXPECT_EQ(Domain(ponds, {.open = canal, .close = dam}).distance({1, 2}, {9, 2}), INFINITY);
  EXPECT_THAT([&] { Domain(dam, {.close = dam}); }, refuses("no area that is not closed"));
}

TEST(Shaping, TheExtentRoundBarriersHoldsWhatIsClosed) {
  const std::vector<Polygon> wall{{box(0, -3, 1, 100)}, {box(0, -100, 1, 0)}};
  const std::vector<Point> ends{{0, 0}, {1, 0}};
  const Domain sea(box(0, -1, 1, 1), {.barrier = true, .around = ends, .close = wall});
  EXPECT_EQ(sea.distance(ends[0], ends[1]), 201);
}

TEST(Shaping, WhatIsClosedIsNotFilledAsAHole) {
  const std::vector<Polygon> land{{box(0, 0, 10, 10), {box(1, 1, 2, 2)}}};
  const std::vector<Polygon> fence{{box(4, 4, 5, 5)}};
  for (const bool lonlat : {false, true}) {
    const Domain filled(land, {.lonlat = lonlat, .fill_holes = 1e12, .close = fence});
    EXPECT_TRUE(filled.contains({1.5, 1.5}));
    EXPECT_FALSE(filled.contains({4.5, 4.5}));
  }
}

TEST(Shaping, CrossesTheAntimeridian) {
  const std::vector<Polygon> seas{{box(170, -5, 179, 5)}, {box(-179, -5, -170, 5)}};
  const std::vector<Polygon> canal{{box(178, -1, -178, 1)}};
  const Domain joined(seas, {.lonlat = true, .open = canal});
  EXPECT_NEAR(joined.distance({175, 0}, {-175, 0}).value_or(0), 10 * kMetresPerDegree, 1e-6);
}

}  // namespace
}  // namespace nearway::testing
