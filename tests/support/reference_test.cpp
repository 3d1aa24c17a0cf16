#include "support/reference.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

#include "support/scene.h"
#include "support/shapes.h"

namespace nearway::testing {
namespace {

using ::testing::DoubleNear;
using ::testing::Optional;
using ::testing::Pointwise;

constexpr double kInfinity = std::numeric_limits<double>::infinity();

Ring rectangle(double west, double east, double south, double north) {
  return {{west, south}, {east, south}, {east, north}, {west, north}};
}

Reference square_without(const std::vector<Ring>& holes) {
  return Reference(std::vector<Polygon>{{rectangle(0, 10, 0, 10), holes}});
}

auto is_about(double distance) { return Optional(DoubleNear(distance, 1e-12)); }

TEST(Turn, IsExactWhereFloatingPointIsNot) {
  for (int i = 0; i < 16; ++i) {
    for (int j = 0; j < 16; ++j) {
      const Point point{0.5 + i * 0x1p-53, 0.5 + j * 0x1p-53};
      EXPECT_EQ(turn(point, {12, 12}, {24, 24}), std::clamp(j - i, -1, 1));
    }
  }
}

TEST(Reference, FollowsPocketsThatBendBack) {
  const Reference reference(Ring{{-10, -5},
                                 {0, -5},
                                 {18, -5},
                                 {18, -7},
                                 {0.5, -7},
                                 {0.5, -9},
                                 {20, -9},
                                 {20, 9},
                                 {0.5, 9},
                                 {0.5, 7},
                                 {18, 7},
                                 {18, 5},
                                 {0, 5},
                                 {-10, 5},
                                 {-10, -5}});
  EXPECT_THAT(reference.distance({1, -8}, {-1, -4}), is_about(38.05568395636685));
  EXPECT_THAT(reference.distance({1, 8}, {-1, 4}), is_about(38.05568395636685));
}

TEST(Reference, GoesRoundAnIsland) {
  const Ring with_collinear{{4, 3}, {5, 3}, {6, 3}, {6, 5}, {6, 7}, {5, 7}, {4, 7}, {4, 5}};
  for (const Ring& island : {rectangle(4, 6, 3, 7), with_collinear}) {
    for (const Transform& move : {Transform{}, Transform{.offset = {500000, 6000000}}}) {
      const Reference reference(
          std::vector<Polygon>{{move(rectangle(0, 10, 0, 10)), {move(island)}}});
      const auto distance = [&](Point a, Point b) { return reference.distance(move(a), move(b)); };
      EXPECT_THAT(distance({1, 5}, {9, 5}), is_about(2 + 2 * std::sqrt(13)));
      EXPECT_THAT(distance({4, 5}, {9, 5}), is_about(4 + std::sqrt(13)));
      EXPECT_THAT(distance({4, 5}, {6, 5}), is_about(6)) << "from shore to shore";
      EXPECT_THAT(distance({4, 3}, {6, 7}), is_about(6)) << "from corner to corner";
      EXPECT_THAT(distance({3, 1}, {7, 9}), is_about(std::sqrt(37) + std::sqrt(13)));
      EXPECT_THAT(distance({0, 3}, {10, 3}), is_about(10)) << "along the shore";
      EXPECT_THAT(distance({3, 4}, {5, 2}), is_about(std::sqrt(8))) << "past a corner";
      EXPECT_THAT(distance({4, 3}, {4, 3}), Optional(0.0));
      EXPECT_EQ(distance({5, 5}, {1, 1}), std::nullopt);
    }
  }
}

TEST(Reference, PassesANarrowChannel) {
  const Reference reference(Ring{{0, 0},
                                 {10, 0},
                                 {10, 4.9995},
                                 {20, 4.9995},
                                 {20, 0},
                                 {30, 0},
                                 {30, 10},
                                 {20, 10},
                                 {20, 5.0005},
                                 {10, 5.0005},
                                 {10, 10},
                                 {0, 10}});
  EXPECT_THAT(reference.distance({5, 5}, {25, 5}), is_about(20));
}

TEST(Reference, DoesNotSlipThroughAContact) {
  const Reference with_hole = square_without({{{5, 0}, {6, 4}, {4, 4}}});
  const Reference as_one_ring(
      Ring{{0, 0}, {5, 0}, {4, 4}, {6, 4}, {5, 0}, {10, 0}, {10, 10}, {0, 10}});
  for (const Reference& reference : {with_hole, as_one_ring}) {
    EXPECT_THAT(reference.distance({3, 1}, {7, 1}), is_about(2 + 2 * std::sqrt(10)));
    EXPECT_THAT(reference.distance({3, 0}, {7, 0}), is_about(2 + 2 * std::sqrt(17)));
    EXPECT_TRUE(reference.is_contact({5, 0}));
    EXPECT_FALSE(reference.is_contact({4, 4}));
    EXPECT_TRUE(reference.is_path(Ring{{3, 1}, {5, 0}, {4, 4}, {6, 4}, {5, 0}, {7, 1}}));
    EXPECT_FALSE(reference.is_path(Ring{{3, 1}, {5, 0}, {7, 1}}));
    EXPECT_FALSE(reference.is_path(Ring{{3, 1}, {7, 1}}));
  }
}

TEST(Reference, TurnsAtAContactOnItsOpenSide) {
  const Reference reference = square_without({{{5, 5}, {3, 1}, {4, 1}}, {{5, 5}, {6, 1}, {7, 1}}});
  EXPECT_THAT(reference.distance({3, 4}, {7, 4}), is_about(2 * std::sqrt(5)));
  EXPECT_THAT(reference.distance({3, 5}, {7, 5}), is_about(4));
  EXPECT_THAT(reference.distance({5, 4}, {5, 6}), is_about(std::sqrt(10) + 1 + std::sqrt(29)));
}

TEST(Reference, KeepsPartsApart) {
  const Reference reference(std::vector<Polygon>{{rectangle(0, 1, 0, 1)}, {rectangle(1, 2, 1, 2)}});
  EXPECT_THAT(reference.distance({0, 0}, {2, 2}), Optional(kInfinity));
  EXPECT_THAT(reference.distance({0, 1}, {2, 1}), Optional(kInfinity));
}

TEST(Reference, ContainsItsBoundaryAndNoMore) {
  const Reference reference = square_without({rectangle(4, 6, 3, 7)});
  for (const Point point : Ring{{0, 0}, {10, 5}, {4, 3}, {5, 7}, {2, 3}, {8, 7}}) {
    EXPECT_TRUE(reference.contains(point));
  }
  for (const Point point : Ring{{-1, 0}, {5, 5}, {std::nextafter(4, 5), 5}, {kInfinity, 5}}) {
    EXPECT_FALSE(reference.contains(point));
  }
}

TEST(Reference, IsAMetricInEveryScene) {
  for (int seed = 0; seed < 200; ++seed) {
    Scene scene(seed, 60);
    SCOPED_TRACE(scene.name());
    const Reference& reference = scene.reference();
    const auto sites = reference.places(scene.sites(20));
    const auto query = reference.place(scene.queries(1)[0]);
    std::vector<double> distances = reference.distances(query, sites);
    for (std::size_t i = 0; i < sites.size(); ++i) {
      const double slack = reference.tolerance(distances[i]);
      ASSERT_LT(distances[i], kInfinity);
      EXPECT_NEAR(reference.between(sites[i], query), distances[i], slack);
      EXPECT_LE(distances[i], distances[0] + reference.between(sites[0], sites[i]) + slack);
    }
    std::ranges::sort(distances);
    distances.resize(3);
    EXPECT_THAT(reference.nearest_distances(query, sites, 3),
                Pointwise(DoubleNear(reference.tolerance(distances[2])), distances));
  }
}

TEST(Scene, OutlinesAreSimpleUnlessNamedOtherwise) {
  int touching = 0;
  for (int seed = 0; seed < 300; ++seed) {
    const Scene scene(seed);
    if (is_simple(scene.outline())) continue;
    EXPECT_THAT(scene.name(), ::testing::HasSubstr("with contacts"));
    ++touching;
  }
  EXPECT_GT(touching, 0);
}

}  // namespace
}  // namespace nearway::testing
