// A window: the part of a door that is lit from one anchor (Mitchell, Mount and Papadimitriou).
//
// Its rays fill a cone between two points, and exact predicates decide what lies in it. The cone
// only ever narrows, so whatever a window reaches is reached by a true path, whatever the rounding.
#pragma once

#include <cstdint>

#include "geometry/metric.h"
#include "wavefront/portals.h"

namespace nearway {

/// Whose wave it is, among several.
enum class SourceId : std::uint32_t {};

/// Where a path last bends, or starts, and how long it is there.
struct Origin {
  Point point;
  double offset = 0;
  SourceId source{};
  VertexId vertex = kNo<VertexId>;  ///< None at the start.

  friend bool operator==(const Origin&, const Origin&) = default;
};

/// Positions along a door.
struct Stretch {
  double from = 0;
  double to = 0;
};

struct Window {
  Stretch lit;
  /// Either end of `lit` may be too far out by up to this.
  double doubt = 0;
  Sight sight;
  Origin origin;
  Point left;
  Point right;
  PortalId portal{};

  /// Its edges included.
  [[nodiscard]] bool shines_on(Point point) const {
    return orientation(origin.point, left, point) <= 0 &&
           orientation(origin.point, right, point) >= 0;
  }

  /// Whether the ray to `a` is strictly left of the ray to `b`.
  [[nodiscard]] bool is_left_of(Point a, Point b) const {
    return orientation(origin.point, b, a) > 0;
  }
};

}  // namespace nearway
