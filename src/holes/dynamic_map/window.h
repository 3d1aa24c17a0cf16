// A window: the stretch of an edge that a cone crosses (Mitchell, Mount and Papadimitriou 1987).
#pragma once

#include <algorithm>

#include "geometry/metric.h"
#include "holes/core/cone.h"

namespace nearway {

/// Positions along an edge, as lengths from its start.
struct Stretch {
  double from = 0;
  double to = 0;

  friend Stretch hull(Stretch a, Stretch b) {
    return {std::min(a.from, b.from), std::max(a.to, b.to)};
  }
};

struct Window : Cone {
  HalfEdgeId half_edge{};
  /// How far the root surely sees the edge before and after `extent`, in lengths of the edge. Both
  /// start negative, by the rounding of `extent`, and grow as the window is cut.
  float seen_before = 0;
  float seen_after = 0;
  Stretch extent = {};  ///< Holds all of the edge that the cone crosses.
  Foot foot = {};       ///< The root, as the edge's ruler measures it.
};

}  // namespace nearway
