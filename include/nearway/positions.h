// Where a track is between its fixes: points along its route, at even steps of time or of length.
//
//   const std::vector<nearway::Fix> fixes{{{100, 100}, 0, 60}, {{400, 500}, 0, 160}};
//   nearway::find_positions(lake, fixes, {.duration = 50}).positions[1].point;  // (250, 300)
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "nearway/legs.h"

namespace nearway {

/// The step from one position to the next. Exactly one of the two must be above 0.
struct Every {
  double duration = 0;  ///< In the unit of the fixes' times.
  double length = 0;
};

struct Position {
  /// The position among the fixes of the one that this is at, or has last left. It gives the track.
  std::size_t fix = 0;
  double time = 0;
  Point point;       ///< `Domain::contains` is true of it.
  double total = 0;  ///< The length of the track's route so far, as `Leg::total` counts it.
};

struct Positions {
  std::vector<Position> positions;  ///< Sorted by track, and then by time.
  /// Those of `find_legs`, and one if the step is longer than every track.
  std::vector<Warning> warnings;
  std::vector<Leg> legs;  ///< As `find_legs` gives them, but for rounding.
};

/// Points on each track's route, from its first fix on, at a steady speed within each leg. It takes
/// the fixes as `find_legs` does. The last fix is a position only if it falls on a step.
///
/// A position is where the track first reaches that time, or that total: at the first of several
/// fixes of one time. A leg with no path has no positions between its ends. In degrees, a position
/// may lie a metre from the great circle, where that strays beyond the shore as it is drawn.
///
/// Throws Error for an unsound step, or one that makes over 100 million positions. Progress counts
/// legs.
Positions find_positions(const Domain& domain, std::span<const Fix> fixes, Every every,
                         const PlaceOf& place_of = {}, const Batch& batch = {});

}  // namespace nearway
