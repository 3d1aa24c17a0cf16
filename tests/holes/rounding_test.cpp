// Corners and sites that only a rounding parts from other corners, or from the mesh's edges.
#include <gtest/gtest.h>

#include <cmath>
#include <cstdint>
#include <memory>
#include <tuple>
#include <vector>

#include "api/domain_on.h"
#include "geometry/point.h"
#include "nearway/index.h"
#include "support/exact.h"
#include "support/reference.h"
#include "support/seeds.h"
#include "support/speed_ups.h"

namespace nearway::testing {
namespace {

Ring frame() { return {{-9, -8}, {9, -9}, {8, 9}, {-9, 9}}; }

Point random_point_in(const Reference& reference, Random& random) {
  for (;;) {
    const Point point{random.uniform(-9, 9), random.uniform(-9, 9)};
    if (reference.contains(point)) return point;
  }
}

TEST(Rounding, HidesNoWayBetweenCapesThatAllButTouch) {
  for_each_seed(300, [](std::uint64_t seed) {
    Random random(seed);
    // Each island keeps to its own quadrant.
    std::vector<Polygon> sea{{frame()}};
    const double gap = seed % 3 == 0 ? std::pow(10, random.uniform(-16, -5)) : 4e-15;
    for (const Point side : {Point{1, 1}, Point{-1, 1}, Point{-1, -1}, Point{1, -1}}) {
      const auto corner = [&](double size) {
        return size * Point{side.x * random.uniform(0.01, 1), side.y * random.uniform(0.01, 1)};
      };
      const Ring island{corner(7), corner(7), corner(gap), corner(gap)};
      if (is_simple(island)) sea[0].holes.push_back(island);
    }
    const Domain domain =
        domain_on(sea, Surface::kPlane, all_set_to(seed % 2 == 0 ? Use::kNever : Use::kAlways));
    const Reference reference(sea);
    constexpr std::size_t kPairs = 100;
    for (std::size_t i = 0; i < kPairs && !HasFailure(); ++i) {
      const Point from = random_point_in(reference, random);
      const Point to = random_point_in(reference, random);
      EXPECT_NEAR(*domain.distance(from, to), *reference.distance(from, to), 1e-12) << seed;
    }
    return kPairs;
  });
}

TEST(Rounding, LeavesNothingDarkWhereASiteOnAnEdgeHasBeen) {
  const std::vector<Polygon> sea{{frame(), {{{0, 0}, {1, 0}, {0, 1}}}}};
  const Domain domain(sea);
  const Reference reference(sea);
  for_each_seed(300, [&](std::uint64_t seed) {
    Random random(seed);
    const Point lasting = random_point_in(reference, random);
    Index index(domain, std::vector{lasting}, {.shortcut = false});
    const Point on_edge =
        between(random.pick(sea[0].outer), random.pick(sea[0].holes[0]), random.uniform(0.1, 0.8));
    std::vector<SiteId> passing{index.insert(on_edge)};
    while (passing.size() < 4) {
      std::ignore = index.nearest(lasting);
      passing.push_back(index.insert(random_point_in(reference, random)));
    }
    for (; !passing.empty(); passing.pop_back()) {
      std::ignore = index.nearest(lasting);
      index.remove(passing.back());
    }
    constexpr std::size_t kQueries = 30;
    for (std::size_t i = 0; i < kQueries && !HasFailure(); ++i) {
      const Point query = random_point_in(reference, random);
      EXPECT_NEAR(index.nearest(query).value().distance, *reference.distance(query, lasting), 1e-12)
          << seed;
    }
    return kQueries;
  });
}

TEST(Rounding, LeavesNothingDarkAlongAnEdgeThatASiteIsOn) {
  const std::vector<Polygon> sea{{frame(), {{{0, 0}, {1, 0}, {0, 1}}}}};
  const Domain domain(sea);
  const Reference reference(sea);
  for_each_seed(300, [&](std::uint64_t seed) -> std::size_t {
    Random random(seed);
    const Point from = random.pick(sea[0].outer);
    const Point to = random.pick(sea[0].holes[0]);
    const auto on_edge = [&] { return between(from, to, random.uniform(0, 0.8)); };
    const std::vector sites{on_edge(), on_edge(), random_point_in(reference, random)};
    const Index index(domain, sites, {.shortcut = false});
    const std::vector<Reference::Place> places = reference.places(sites);
    constexpr std::size_t kQueries = 30;
    for (std::size_t i = 0; i < kQueries && !HasFailure(); ++i) {
      const Point query = on_edge();
      EXPECT_NEAR(index.nearest(query).value().distance,
                  reference.nearest_distances(reference.place(query), places, 1)[0], 1e-10)
          << seed;
    }
    return kQueries;
  });
}

}  // namespace
}  // namespace nearway::testing
