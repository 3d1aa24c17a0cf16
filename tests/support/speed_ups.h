// The speed-ups by name, and the settings of their switches that tests and the benchmark use.
#pragma once

#include <array>
#include <cstddef>
#include <string_view>

#include "search/switches.h"
#include "support/random.h"

namespace nearway::testing {

/// In the order of `SpeedUp`.
inline constexpr auto kSpeedUpNames = std::to_array<std::string_view>({
    "shortcut",      "backoff",

    "sight walk",    "candidate cache",  "largest set first",
    "place tree",    "merged forests",   "deferred merge",
    "wide branches", "unfolded query",   "dominated sites",
    "envelope scan", "known ends",       "packed splits",

    "lockstep",

    "pockets",       "static map",       "dominance filter",
    "cone table",    "on-demand search", "map before shortcut",
    "window tree",   "cone tree",        "wave rounds",
    "corner lists",  "row search",       "visibility graph",
    "landmarks",     "look round",       "target balls",
    "ball clusters", "shared heuristic", "map per time",
});
static_assert(kSpeedUpNames.size() == static_cast<std::size_t>(SpeedUp::kCount));

inline std::string_view name_of(SpeedUp speed_up) {
  return kSpeedUpNames[static_cast<std::size_t>(speed_up)];
}

inline Switches all_set_to(Use use) {
  Switches switches;
  switches.uses.fill(use);
  return switches;
}

/// The defaults, but for one switch.
inline Switches only(SpeedUp speed_up, Use use) {
  Switches switches;
  switches[speed_up] = use;
  return switches;
}

/// Each switch is drawn by itself, so that no speed-up always hides another. Budgets are often
/// small, so that small scenes make the speed-ups give up.
inline Switches mixed_switches(Random& random) {
  Switches switches;
  for (Use& use : switches.uses)
    use = random.pick(std::array{Use::kNever, Use::kAlways, Use::kAlways, Use::kWhenItPays});
  switches.budget_scale = random.pick(std::array{1.0, 1.0, 0.2, 0.02, 0.002});
  return switches;
}

}  // namespace nearway::testing
