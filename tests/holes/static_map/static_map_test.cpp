#include "holes/lakeland.h"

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

}  // namespace
}  // namespace nearway::testing
