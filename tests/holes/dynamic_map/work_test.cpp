// How the dynamic map's counts of steps grow, among many sites.
#include "base/work.h"

#include <gtest/gtest.h>

#include <cstdint>
#include <tuple>
#include <vector>

#include "holes/dynamic_map/square.h"
#include "nearway/index.h"

namespace nearway::testing {
namespace {

/// In steps: for each site, query or update.
struct Effort {
  double build;
  double query;
  double insertion;
  double deletion;
};

Effort effort_of(const Square& square, std::vector<Point> sites, double spread) {
  Random random(1);
  const auto steps_for_each = [&](std::size_t count, auto work) {
    work_done = {};
    work();
    return static_cast<double>(work_done.windows) / static_cast<double>(count);
  };
  Index index(square.domain(), sites, {.shortcut = false, .threads = 1});
  const auto ask = [&] { std::ignore = index.nearest(square.near({}, spread, random)); };
  constexpr std::size_t kCalls = 100;
  const auto repeated = [&](auto update) {
    return steps_for_each(kCalls, [&] {
      for (std::size_t i = 0; i < kCalls; ++i) {
        update(i * (sites.size() / kCalls));
        ask();
      }
    });
  };
  return {.build = steps_for_each(sites.size(), ask),
          .query = repeated([](std::size_t /*site*/) {}),
          .insertion =
              repeated([&](std::size_t i) { index.insert(between(sites[i], sites[i + 1], 0.4)); }),
          .deletion = repeated([&](std::size_t i) { index.remove(static_cast<SiteId>(i)); })};
}

// For 16 times the sites, a scan would take 16 times the steps, √n 4 times and log² n twice.
TEST_P(ManySites, CostFewMoreStepsThanSmallOnes) {
  for (const auto& [corner, spread] : {std::pair(kHoleCorners[0], 0.0),
                                       {kHoleCorners[0], 1.0},
                                       {kHoleCorners[1], 0.0},
                                       {kHoleCorners[1], 1.0}}) {
    SCOPED_TRACE(::testing::Message() << "hole at y = " << corner.y << ", spread " << spread);
    const Square square(square_with_holes(corner), surface());
    const Effort small = effort_of(square, square.sites(formation(), 1000), spread);
    const Effort large = effort_of(square, square.sites(formation(), 16'000), spread);
    EXPECT_GT(small.query, 0);
    EXPECT_LT(large.build, 2 * small.build);
    EXPECT_LT(large.query, 4 * small.query);
    EXPECT_LT(large.insertion, 4 * small.insertion);
    EXPECT_LT(large.deletion, 4 * small.deletion);
  }
}

// Here an edge's windows have come through other edges, so each is seen from little of it.
TEST(ManyWindows, AreBuiltInAboutLinearWork) {
  const Square square(square_with_holes(kHoleCorners[1]), Surface::kPlane);
  const auto build = [&](std::size_t sites) {
    return effort_of(square, square.sites(Formation::kArc, sites), 0).build;
  };
  EXPECT_LT(build(48'000), 1.5 * build(6000));
}

/// The water between two circles.
Polygon moat(std::size_t vertices) {
  Polygon polygon{sites_in(Formation::kRing, vertices), {sites_in(Formation::kRing, vertices)}};
  for (Point& point : polygon.outer) point = 1.9 * point;
  return polygon;
}

// Each corner of a smooth shore sends out a window, so one site makes many on every edge.
TEST(ManyWindows, RoundASmoothShoreTakeFewStepsForEachWindow) {
  constexpr std::size_t kVertices = 2000;
  const Square square(moat(kVertices), Surface::kPlane);
  const std::vector<Point> sites{{700, 0}, {0, 700}, {-700, 30}, {-500, 500}};
  const Point query{0, -700};
  const auto steps_to_answer = [&](const Index& index) {
    work_done = {};
    EXPECT_TRUE(index.nearest(query));
    return work_done.windows;
  };
  Index index(square.domain(), sites, {.shortcut = false, .threads = 1});
  steps_to_answer(index);
  for (SiteId id = 0; id < 2; ++id) {
    index.remove(id);
    const Index fresh(square.domain(), index.snapshot().sites, {.shortcut = false, .threads = 1});
    const std::uint64_t to_build = steps_to_answer(fresh);
    const std::uint64_t to_update = steps_to_answer(index);
    EXPECT_LT(to_build, 2 * kVertices * kVertices);
    EXPECT_LT(to_update, 3 * to_build);
    EXPECT_NEAR(index.nearest(query)->distance, fresh.nearest(query)->distance, 1e-9);
  }
}

INSTANTIATE_TEST_SUITE_P(EachFormationAndSurface, ManySites,
                         ::testing::Combine(::testing::ValuesIn(kFormations),
                                            ::testing::Values(Surface::kPlane, Surface::kSphere)));

}  // namespace
}  // namespace nearway::testing
