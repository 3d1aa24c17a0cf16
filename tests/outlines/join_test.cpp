// Hairline gaps are found and closed, and closed lines become polygons.
#include <gmock/gmock.h>

#include <cmath>

#include "api/degrees.h"
#include "api/samples.h"
#include "geometry/point.h"
#include "nearway/shapes.h"
#include "support/random.h"

namespace nearway::testing {
namespace {

/// Two reaches of a canal, 100 m long and wide, whose ragged ends were drawn apart. Each has
/// vertices of its own there.
struct Seam {
  explicit Seam(std::uint64_t seed) : random(seed) {
    for (const double side : {-1, 1}) {
      Ring ring{place({100 * side, 100}), place({100 * side, 0})};
      const double step = random.pick(std::vector{0.25, 0.5, 25.0, 50.0});
      for (double y = 0; y <= 100; y += step)
        ring.push_back(
            place({side * width * random.uniform(0.3, 0.5) + 0.2 * std::min(y, 100 - y), y}));
      reaches.push_back({ring});
    }
  }

  [[nodiscard]] Point place(Point p) const {
    const Point turned = p.x * Point{std::cos(angle), std::sin(angle)} +
                         p.y * Point{-std::sin(angle), std::cos(angle)};
    return lonlat ? Point{12 + 2 * turned.x / kMetresPerDegree, 60 + turned.y / kMetresPerDegree}
                  : turned + Point{5e5, 6e6};
  }

  Random random;
  bool lonlat = random.chance(0.5);
  double angle = random.uniform(0, 7);
  double width = random.pick(std::vector{1e-5, 3e-4, 1e-3});
  std::vector<Polygon> reaches;
};

TEST(Join, ClosesAllOfASeamThatIsFound) {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    SCOPED_TRACE(seed);
    Seam seam(seed);
    const DomainOptions options{.lonlat = seam.lonlat};
    const Gap gap = Domain(seam.reaches, options).info().gap.value_or(Gap());
    ASSERT_NEAR(gap.width, 0.8 * seam.width, 0.3 * seam.width);

    const Domain joined(join(seam.reaches, 1.5 * gap.width, seam.lonlat), options);
    EXPECT_FALSE(joined.info().gap);
    EXPECT_EQ(joined.info().holes, 0);
    const Point from = seam.place({-50, seam.random.uniform(1, 99)});
    const Point to = seam.place({50, seam.random.uniform(1, 99)});
    EXPECT_NEAR(joined.distance(from, to).value_or(0), joined.straight_distance(from, to), 1e-6);
    EXPECT_EQ(Domain(join(seam.reaches, seam.width / 2, seam.lonlat), options).info().parts, 2);
  }
}

TEST(Join, StopsALeakBetweenBarriers) {
  const std::vector<Polygon> tiles{{box(0, -50, 10, -0.0005)}, {box(0, 0.0005, 10, 50)}};
  const Domain leaky(tiles, {.barrier = true});
  EXPECT_EQ(leaky.distance({0, 0}, {10, 0}), 10);
  EXPECT_NEAR(leaky.info().gap.value_or(Gap()).width, 0.001, 1e-12);
  const Domain sealed(join(tiles, 0.002, false), {.barrier = true});
  EXPECT_NEAR(sealed.distance({-1, 0}, {11, 0}).value_or(0), 10 + 2 * std::hypot(1, 50), 1e-9);
}

TEST(Join, ClosesACrackInOnePolygonButLeavesItsCorners) {
  const std::vector<Polygon> cracked{
      {{{0, 0}, {5, 0}, {5, 9}, {5.001, 0}, {20, 0}, {20, 4}, {10, 4}, {10, 10}, {0, 10}}}};
  const Domain joined(join(cracked, 0.5, false));
  EXPECT_NEAR(joined.distance({4, 1}, {6, 1}).value_or(0), 2, 1e-12);
  EXPECT_FALSE(joined.contains({10.01, 4.01}));
  EXPECT_THAT([&] { join(cracked, -1, false); }, refuses("not negative"));
}

TEST(Gaps, AShutSliverMattersOnlyInTheDomain) {
  const std::vector<Polygon> fields{{box(0, 0, 10, 10)},
                                    {{{10, 0}, {20, 0}, {20, 10}, {10, 10}, {10.001, 5}}}};
  EXPECT_TRUE(Domain(fields).info().gap);
  EXPECT_FALSE(Domain(fields, {.barrier = true}).info().gap);
}

TEST(Gaps, WhatIsMeantIsNone) {
  const std::vector<Polygon> apart{{box(0, 0, 10, 10)}, {box(10.5, 0, 21, 10)}};
  const std::vector<Polygon> touching{{box(0, 0, 10, 10)}, {box(10, 5, 21, 15)}};
  const std::vector<Polygon> wall{{box(5, 0, 5.001, 10)}};
  EXPECT_FALSE(Domain(apart).info().gap);
  EXPECT_FALSE(Domain(touching).info().gap);
  EXPECT_FALSE(Domain(touching, {.close = wall}).info().gap);
  EXPECT_FALSE(Domain(touching, {.barrier = true, .open = wall}).info().gap);
  EXPECT_FALSE(Domain(wall, {.barrier = true}).info().gap);
}

Line closed(Ring ring) {
  ring.push_back(ring[0]);
  return ring;
}

TEST(Enclose, NestsRingsAndChainsLines) {
  const Shapes survey{.lines = {closed(box(4, 4, 6, 6)),
                                {{0, 0}, {10, 0}, {10, 10}},
                                closed(box(2, 2, 8, 8)),
                                {{0, 0}, {0, 10}},
                                closed(box(10, 0, 12, 10)),
                                {{10, 10}, {0, 10}}}};
  const Domain lake(enclose(survey, false));
  EXPECT_EQ(lake.info().area, 120 - 36 + 4);
  EXPECT_EQ(lake.info().parts, 2);
  EXPECT_THAT(
      [] {
        enclose({.lines = {{{0, 0}, {3, 4}}}}, false);
      },
      refuses("a line ends at (0, 0)"));
}

}  // namespace
}  // namespace nearway::testing
