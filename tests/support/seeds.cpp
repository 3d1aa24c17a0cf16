#include "support/seeds.h"

#include <gtest/gtest.h>

#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <iostream>
#include <string>

namespace nearway::testing {
namespace {

constexpr int kMostFailures = 10;

double setting(const char* name, double fallback) {
  const char* text = std::getenv(name);
  return text != nullptr ? std::stod(text) : fallback;
}

int failures() {
  return ::testing::UnitTest::GetInstance()->current_test_info()->result()->total_part_count();
}

void for_each_scene(int seeds, bool every_world,
                    const std::function<std::size_t(Scene&)>& property) {
  const bool holes = setting("NEARWAY_HOLES", 0) != 0;
  for_each_seed(seeds, [&](std::uint64_t seed) {
    // A few larger outlines give the decomposition more levels.
    const World world{holes || seed % 2 == 1, seed % 3 == 2 ? Surface::kSphere : Surface::kPlane};
    Scene scene(seed, seed % 17 == 15 ? 400 : 120, every_world ? world : World{});
    return check_on(scene, [&] { return property(scene); });
  });
}

}  // namespace

void for_each_seed(int seeds, const std::function<std::size_t(std::uint64_t)>& property) {
  const auto first = static_cast<std::uint64_t>(setting("NEARWAY_FIRST_SEED", 0));
  const auto count =
      static_cast<std::uint64_t>(setting("NEARWAY_SEEDS", std::ceil(seeds * seed_scale())));

  std::size_t checked = 0;
  std::uint64_t seed = first;
  for (; seed < first + count && failures() < kMostFailures; ++seed) {
    EXPECT_NO_THROW(checked += property(seed)) << "seed " << seed;
  }

  static std::size_t total = 0;
  total += checked;
  std::cout << "Checked " << checked << " queries in " << seed - first << " scenes; " << total
            << " in this run so far.\n";
  EXPECT_GT(checked, 0);
}

std::size_t check_on(const Stage& stage, const std::function<std::size_t()>& property) {
  SCOPED_TRACE(stage.name());
  if (setting("NEARWAY_TRACE", 0) != 0) std::cerr << stage.name() << '\n';
  std::size_t checked = 0;
  EXPECT_NO_THROW(checked = property());
  return checked;
}

double seed_scale() { return setting("NEARWAY_SEED_SCALE", 1); }

bool always_checks_invariants() { return setting("NEARWAY_CHECK_INVARIANTS", 0) != 0; }

void for_each_scene(int seeds, const std::function<std::size_t(Scene&)>& property) {
  for_each_scene(seeds, false, property);
}

void for_each_world(int seeds, const std::function<std::size_t(Scene&)>& property) {
  for_each_scene(seeds, true, property);
}

}  // namespace nearway::testing
