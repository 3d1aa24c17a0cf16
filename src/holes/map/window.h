// A window: the part of an edge that is lit from one anchor (Mitchell, Mount and Papadimitriou).
//
// Its rays fill a cone between two points, and exact predicates decide what lies in it. The cone
// only ever narrows, so whatever a window reaches is reached by a true path, whatever the rounding.
#pragma once

#include <algorithm>
#include <cstdint>

#include "geometry/anchor.h"
#include "geometry/metric.h"
#include "holes/half_edges.h"

namespace nearway {

/// Whose wave it is, among several.
enum class SourceId : std::uint32_t {};

/// An anchor, with whose wave it is in.
struct WaveAnchor : Anchor {
  SourceId source{};
  VertexId vertex = kNo<VertexId>;  ///< None at the start.

  friend bool operator==(const WaveAnchor&, const WaveAnchor&) = default;
};

/// Positions along an edge.
struct Stretch {
  double from = 0;
  double to = 0;

  friend Stretch hull(Stretch a, Stretch b) {
    return {std::min(a.from, b.from), std::max(a.to, b.to)};
  }
};

/// The rays from an anchor that pass between two points.
struct Cone {
  WaveAnchor anchor;
  Point left;
  Point right;

  /// Every ray from the anchor.
  static Cone all_round(const WaveAnchor& anchor) { return {anchor, anchor.point, anchor.point}; }
  [[nodiscard]] bool is_all_round() const { return left == anchor.point; }
};

/// Its edges included.
template <class Metric>
bool shines_on(const Cone& cone, Point point) {
  return Metric::orientation(cone.anchor.point, cone.left, point) <= 0 &&
         Metric::orientation(cone.anchor.point, cone.right, point) >= 0;
}

/// Whether the ray to `a` is strictly left of the ray to `b`.
template <class Metric>
bool is_left_of(const Cone& cone, Point a, Point b) {
  return Metric::orientation(cone.anchor.point, b, a) > 0;
}

struct Window : Cone {
  HalfEdgeId half_edge{};
  /// How far the anchor surely sees the edge before and after `lit`, in lengths of the edge. They
  /// start negative, by the rounding of `lit`, and grow as the window is cut.
  float seen_before = 0;
  float seen_after = 0;
  Stretch lit = {};
  Foot foot = {};
};

}  // namespace nearway
