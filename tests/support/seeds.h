// Runs a property over many scenes. The environment chooses which:
//
//   NEARWAY_SEED_SCALE   multiplies each test's number of seeds
//   NEARWAY_SEEDS        sets that number instead
//   NEARWAY_FIRST_SEED   where the seeds start; with NEARWAY_SEEDS=1, repeats one failure
//   NEARWAY_TRACE        if 1, names each scene before it runs, to find a crash or a hang
#pragma once

#include <cstddef>
#include <functional>

#include "support/scene.h"

namespace nearway::testing {

/// For a test that counts how much it has checked, which follows the number of seeds.
double seed_scale();

/// `property` returns how many queries it checked, and their total is printed. A failure names
/// its seed and scene.
void for_each_scene(int seeds, const std::function<std::size_t(Scene&)>& property);

/// The same, with the seeds taking turns between plane and sphere, with holes and without.
void for_each_world(int seeds, const std::function<std::size_t(Scene&)>& property);

}  // namespace nearway::testing
