// Runs a property over many scenes. The environment chooses which:
//
//   NEARWAY_SEED_SCALE        multiplies each test's number of seeds
//   NEARWAY_SEEDS             sets that number instead
//   NEARWAY_FIRST_SEED        the first seed; with NEARWAY_SEEDS=1, repeats one failure
//   NEARWAY_HOLES             if 1, every scene that may have holes has them
//   NEARWAY_CHECK_INVARIANTS  if 1, the structures check themselves in every scene
//   NEARWAY_TRACE             if 1, names each scene before it runs, to find a crash or a hang
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>

#include "support/scene.h"

namespace nearway::testing {

/// For a test that counts how much it has checked, which follows the number of seeds.
double seed_scale();

bool always_checks_invariants();

/// `property` returns how many queries it checked, and their total is printed.
void for_each_seed(int seeds, const std::function<std::size_t(std::uint64_t)>& property);

/// Runs a property so that a failure names the stage.
std::size_t check_on(const Stage& stage, const std::function<std::size_t()>& property);

/// Both of those, in the plane and with no holes.
void for_each_scene(int seeds, const std::function<std::size_t(Scene&)>& property);

/// The same, with the seeds taking turns between plane and sphere, with holes and without.
void for_each_world(int seeds, const std::function<std::size_t(Scene&)>& property);

}  // namespace nearway::testing
