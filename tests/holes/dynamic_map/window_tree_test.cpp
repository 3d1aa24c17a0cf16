#include "holes/dynamic_map/window_tree.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <map>

#include "geometry/box.h"
#include "support/random.h"

namespace nearway::testing {
namespace {

TEST(WindowTree, AgreesWithAScanAsWindowsComeAndGo) {
  constexpr auto kNoSlot = kNo<WindowTree::Slot>;
  Random random(1);
  WindowTree tree;
  std::multimap<SourceId, Stretch> plain;
  for (int step = 0; step < 4000; ++step) {
    const auto source = static_cast<SourceId>(random.index(300));
    if (random.chance(0.7)) {
      Window window;
      window.root.source = source;
      window.extent.from = random.integer(0, 999);
      window.extent.to = window.extent.from + random.integer(0, random.chance(0.02) ? 100 : 2);
      tree.insert(window);
      plain.emplace(source, window.extent);
    } else {
      const auto slots = tree.of_source(source);
      ASSERT_EQ(slots.size(), plain.erase(source));
      for (const auto slot : slots) ASSERT_EQ(tree.take(slot).root.source, source);
    }
    ASSERT_EQ(tree.size(), plain.size());

    const double position = random.integer(-5, 1005);
    double farthest = -kInfinity;
    double next = kInfinity;
    for (const auto& [id, extent] : plain) {
      if (extent.from <= position) farthest = std::max(farthest, extent.to);
      if (extent.from > position) next = std::min(next, extent.from);
    }
    const auto slot = tree.farthest_from(position);
    ASSERT_EQ(slot == kNoSlot ? -kInfinity : tree[slot].extent.to, farthest);
    const Window* covering = tree.covering(position);
    if (farthest > position) {
      ASSERT_EQ(covering, &tree[slot]);
    } else {
      ASSERT_EQ(covering == nullptr ? kInfinity : covering->extent.from, next);
    }
  }
}

}  // namespace
}  // namespace nearway::testing
