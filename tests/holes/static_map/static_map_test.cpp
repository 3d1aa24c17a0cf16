#include <set>

#include "geometry/plane.h"
#include "holes/lakeland.h"
#include "holes/static_map/cone_table.h"
#include "mesh/mesh.h"

namespace nearway::testing {
namespace {

std::uint64_t windows_in(const Work& work) { return work.windows; }

TEST(StaticMap, FindsTheNearestOfFewSitesWithNoWindows) {
  expect_pays(SpeedUp::kStaticMap, 1e9, asking(places_in(kEast, 20), places_in(kAnywhere, 1000)),
              lakeland(), windows_in);
}

auto asking_from_afar_of_many() {
  return asking(places_in({{30, 10}, {33, 13}}, 20'000), places_in(kAnywhere, 1000));
}

TEST(StaticMap, FindsTheNearestOfManySitesWithNoWindows) {
  expect_pays(SpeedUp::kStaticMap, 1e9, asking_from_afar_of_many(), lakeland(), windows_in);
}

TEST(DominanceFilter, KeepsManySitesFromFloodingTheMap) {
  expect_pays(SpeedUp::kDominanceFilter, 3, asking_from_afar_of_many());
}

TEST(LazyPockets, AreSearchedOnlyWhereQueriesFall) {
  expect_pays(SpeedUp::kLazyPockets, 2, asking({{399.5, 1.5}}, {{0.5, 1.5}, {100.5, 10}}),
              inlets());
}

TEST(ConeTable, PassesEveryConeThatHoldsAPointWithinTheLimitAndFewOthers) {
  const Mesh square({{{{0, 0}, {1, 0}, {1, 1}, {0, 1}}}});
  const MeasuredMesh<Plane> mesh(square.components()[ComponentId{0}]);
  Random random(1);
  const auto within = [&](double size) {
    return Point{random.uniform(-size, size), random.uniform(-size, size)};
  };
  std::vector<EmbeddedRoot<Plane>> roots;
  std::vector<std::uint32_t> names;
  for (std::uint32_t i = 0; i < 201; ++i) {
    const Point point = Point{0, -10} + within(5);
    roots.push_back({{{point, random.uniform(0, 3)}}, Plane::embed(point)});
    names.push_back(i);
  }
  const auto cone = [&](std::uint32_t i) {
    return ConeView<Plane>{roots[i], {i / 200.0 - 0.2, 0.5}, {i / 200.0 + 0.2, 0.5}};
  };
  const ConeTable<Plane> table(mesh, TriangleId{0}, names, cone);
  for (int trial = 0; trial < 200; ++trial) {
    const Point point = Point{0.5, 0.5} + within(0.5);
    const double limit = distance_via<Plane>(roots[trial], point);
    std::set<std::uint32_t> passed;
    table.for_each_near(
        Plane::embed(point), [&] { return limit; }, [&](std::uint32_t i) { passed.insert(i); });
    for (const std::uint32_t i : names) {
      if (holds<Plane>(cone(i), point) && distance_via<Plane>(roots[i], point) <= limit) {
        EXPECT_EQ(passed.erase(i), 1);
      }
    }
    EXPECT_LE(passed.size(), 1);
  }
}

}  // namespace
}  // namespace nearway::testing
