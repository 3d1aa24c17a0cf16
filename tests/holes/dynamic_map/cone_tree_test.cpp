#include "holes/dynamic_map/cone_tree.h"

#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <cstdint>
#include <map>
#include <set>

#include "support/random.h"

namespace nearway::testing {
namespace {

template <class Metric>
class ConeTreeOf : public ::testing::Test {};
using Metrics = ::testing::Types<Plane, Sphere>;
TYPED_TEST_SUITE(ConeTreeOf, Metrics);

// On arcs of any curvature, straight or scattered, with offsets and cones or without.
TYPED_TEST(ConeTreeOf, VisitsEveryConeWithinReach) {
  constexpr double kSize = 4e6;
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const auto anywhere = [&] {
      return kSize * Point{random.uniform(-1, 1), random.uniform(-1, 1)};
    };
    const double bend = random.pick(std::array{0.0, 1e-9, 0.1, 1.0, 3.0});
    const double scatter = random.pick(std::array{0.0, 1e-6, 0.1});
    const double most_offset = random.pick(std::array{0.0, kSize / 100, kSize});
    const bool has_sides = random.chance(0.5);
    std::map<SourceId, Cone> live;
    ConeTree<TypeParam> tree({}, 2 * kSize);
    for (int step = 0; step < 600; ++step) {
      const auto source = static_cast<SourceId>(random.index(400));
      if (live.erase(source) > 0) tree.remove(source);
      if (step < 400) {
        const double t = random.uniform(-1, 1);
        const Point on_arc = bend == 0
                                 ? Point{t, t / 2}
                                 : (1 / bend) * Point{std::sin(bend * t), 1 - std::cos(bend * t)};
        const Point point = kSize * on_arc + scatter * anywhere();
        Cone cone = Cone::all_round({{point, random.uniform(0, most_offset)}, source});
        if (has_sides) {
          cone.left = kSize * Point{t - random.uniform(0, 0.3), 1.5};
          cone.right = kSize * Point{t + random.uniform(0, 0.3), 1.5};
        }
        tree.insert(live[source] = cone);
      }
      ASSERT_EQ(tree.size(), live.size());

      Target target{anywhere()};
      if (random.chance(0.5)) target = {target.point, anywhere(), most_offset / 2};
      const Point between_ends = between(target.point, target.other_end, random.uniform(0, 1));
      std::multimap<double, SourceId> by_length;
      for (const auto& [id, cone] : live) {
        if (has_sides && !holds<TypeParam>(cone, between_ends)) continue;
        const Anchor lowered{cone.root.point, std::min(cone.root.offset, target.most_offset)};
        by_length.emplace(distance_via<TypeParam>(lowered, target.point), id);
      }
      if (by_length.size() < 4) continue;
      const auto end = std::next(by_length.begin(), 3);
      std::set<SourceId> visited;
      tree.near(
          target, [&] { return end->first + 1e-6; },
          [&](const Cone& cone) { visited.insert(cone.root.source); });
      for (auto at = by_length.begin(); at != end; ++at) ASSERT_TRUE(visited.contains(at->second));
      for (const SourceId id : visited) ASSERT_TRUE(live.contains(id));
    }
  }
}

}  // namespace
}  // namespace nearway::testing
