// Right and left, as seen by a traveller. The paper draws its diagonal upright and travels from
// left to right, so its "bottom" is our right and its "top" our left.
#pragma once

#include <array>
#include <cstdint>

#include "geometry/predicates.h"

namespace nearway {

enum Hand : std::uint8_t { kRight, kLeft };

template <class T>
using ByHand = std::array<T, 2>;

inline constexpr ByHand<Hand> kHands = {kRight, kLeft};

constexpr Hand other(Hand hand) { return hand == kRight ? kLeft : kRight; }

/// Whether the way from `from` through `at` to `to` turns to that hand. Going straight on is no
/// turn, so a path never lists a vertex that it only grazes.
[[gnu::always_inline]] inline bool turns(Hand hand, Point from, Point at, Point to) {
  return orientation(from, at, to) == (hand == kLeft ? 1 : -1);
}

}  // namespace nearway
