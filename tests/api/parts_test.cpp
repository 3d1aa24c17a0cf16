// The parts of a domain: their numbers, and keeping the largest.
#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

#include "api/degrees.h"
#include "api/samples.h"
#include "nearway/grid.h"
#include "support/random.h"

namespace nearway::testing {
namespace {

using ::testing::ElementsAre;

TEST(Parts, AreNumberedByAreaWithoutTheirHoles) {
  const std::vector<Polygon> land{
      {box(0, 0, 10, 10), {box(0.1, 0.1, 9.9, 9.9)}}, {box(2, 2, 5, 5)}, {box(20, 0, 25, 5)}};
  const std::vector<Point> points{{0, 0}, {3, 3}, {21, 1}, {7, 7}, {NAN, 0}};
  for (const bool lonlat : {false, true}) {
    EXPECT_THAT(Domain(land, {.lonlat = lonlat}).part(points), ElementsAre(2, 1, 0, -1, -1));
    EXPECT_THAT(Domain(land, {.lonlat = lonlat, .parts = 2}).part(points),
                ElementsAre(-1, 1, 0, -1, -1));
    EXPECT_EQ(Domain(land, {.lonlat = lonlat, .parts = 9}).info().parts, 3);
  }
}

TEST(Parts, AreKeptOnceAllElseHasShapedTheDomain) {
  const std::vector<Polygon> dam{{box(7, -1, 8, 2)}};
  const Domain lake(box(0, 0, 10, 1), {.close = dam, .parts = 1});
  EXPECT_EQ(lake.info().area, 7);
  EXPECT_EQ(lake.nearest_point({9, 0.5}), (Point{7, 0.5}));
}

TEST(Parts, OfTheWorldAreNotJudgedInARegion) {
  const std::vector<Polygon> land{{{{-179, -89}, {179, -89}, {179, -88}, {-179, -88}}},
                                  {box(0, 0, 20, 20), {box(1, 1, 19, 19)}}};
  const std::vector<Point> points{{10, 10}, {10.1, 10}};
  const Domain sea(
      land, {.lonlat = true, .barrier = true, .around = points, .only_around = true, .parts = 1});
  EXPECT_FALSE(sea.contains(points[0]));
}

/// Each marked cell's part by a flood, as the least cell there. In degrees the grid wraps round.
std::vector<std::size_t> flood(const std::vector<std::uint8_t>& mask, std::size_t columns,
                               bool wraps) {
  std::vector<std::size_t> labels(mask.size());
  std::iota(labels.begin(), labels.end(), 0);
  for (std::vector<std::size_t> before; before != labels;) {
    before = labels;
    for (std::size_t cell = 0; cell < mask.size(); ++cell) {
      const bool is_last = (cell + 1) % columns == 0;
      for (const std::size_t next : {cell + columns, !is_last ? cell + 1
                                                     : wraps  ? cell + 1 - columns
                                                              : cell}) {
        if (next < mask.size() && mask[cell] != 0 && mask[next] != 0)
          labels[cell] = labels[next] = std::min(labels[cell], labels[next]);
      }
    }
  }
  return labels;
}

TEST(Parts, AgreeWithAFloodOfCells) {
  constexpr std::size_t kColumns = 24;
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const bool lonlat = seed % 2 == 1;
    const Grid grid(kColumns, 8, {{-180, 4}, {15, 0}, {0, -1}}, lonlat);
    std::vector<std::uint8_t> mask(grid.size());
    std::vector<Point> centres;
    for (std::size_t cell = 0; cell < grid.size(); ++cell) {
      mask[cell] = random.chance(0.5) ? 1 : 0;
      centres.push_back(grid.centre(cell));
    }
    const std::vector<std::size_t> labels = flood(mask, kColumns, lonlat);
    const std::vector<std::int64_t> parts =
        Domain(grid.outline(mask), {.lonlat = lonlat}).part(centres);

    // So near the equator, the part with more cells is the larger.
    std::map<std::int64_t, std::size_t> sizes;
    for (std::size_t cell = 0; cell < grid.size(); ++cell) {
      ASSERT_EQ(parts[cell] >= 0, mask[cell] != 0);
      ASSERT_EQ(parts[cell], parts[labels[cell]]);
      if (mask[cell] != 0) ++sizes[parts[cell]];
    }
    for (std::size_t cell = 0; cell < grid.size(); ++cell) {
      if (mask[cell] != 0) {
        ASSERT_EQ(sizes[parts[cell]], std::ranges::count(labels, labels[cell]));
      }
    }
    for (std::int64_t part = 1; part < std::ssize(sizes); ++part)
      ASSERT_GE(sizes.at(part - 1), sizes.at(part));

    const std::size_t count = 1 + random.index(sizes.size());
    const Domain kept(grid.outline(mask), {.lonlat = lonlat, .parts = count});
    std::vector<std::int64_t> expected = parts;
    std::ranges::replace_if(
        expected, [&](std::int64_t part) { return std::cmp_greater_equal(part, count); }, -1);
    EXPECT_EQ(kept.info().parts, count);
    EXPECT_EQ(kept.part(centres), expected);
  }
}

}  // namespace
}  // namespace nearway::testing
