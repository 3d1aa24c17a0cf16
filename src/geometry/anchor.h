// The last bend of a shortest path, from which the rest of the path is straight.
#pragma once

#include "nearway/geometry.h"

namespace nearway {

/// Where a path last bends, or starts. Beyond it, the distance from the source is `offset` plus the
/// straight distance from `point`.
struct Anchor {
  Point point;
  double offset = 0;

  friend bool operator==(const Anchor&, const Anchor&) = default;
};

template <class Metric>
double distance_via(const Anchor& anchor, Point to) {
  return anchor.offset + Metric::distance(anchor.point, to);
}

}  // namespace nearway
