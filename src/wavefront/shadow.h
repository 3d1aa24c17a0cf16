// The directions in which a shortest path can go on from a corner: those that turn round it.
#pragma once

#include <algorithm>
#include <cmath>

#include "wavefront/portals.h"

namespace nearway {

/// A half-plane. It is turned a little toward the light, since a path from a slightly different
/// direction may be as short but for rounding.
class Shadow {
 public:
  /// Every direction.
  Shadow() = default;

  /// For a path that comes straight from a point to the corner.
  Shadow(const Portals& portals, Point from, VertexId vertex) : corner_(portals.point(vertex)) {
    constexpr double kSlack = 0x1p-17;  // radians
    const auto unit = [](Point v) { return (1 / std::sqrt(dot(v, v))) * v; };
    if (from == corner_) return;
    const Point way = unit(corner_ - from);
    const auto [before, after] = portals.beside(vertex);
    const auto [least, most] = std::minmax({cross(way, unit(portals.point(before) - corner_)),
                                            cross(way, unit(portals.point(after) - corner_))});
    is_empty_ = least < -kSlack && most > kSlack;
    side_ = (least >= -kSlack ? 1 : 0) - (most <= kSlack ? 1 : 0);
    edge_ = corner_ + portals.largest_coordinate() * (way + side_ * kSlack * Point{way.y, -way.x});
  }

  /// Narrows a cone from the corner to what is in the shadow. False if nothing is.
  bool clip(Point& left, Point& right) const {
    if (is_empty_ || side_ == 0) return !is_empty_;
    Point& inner = side_ > 0 ? left : right;
    Point& outer = side_ > 0 ? right : left;
    const bool holds_inner = orientation(corner_, edge_, inner) == side_;
    const int outer_side = orientation(corner_, edge_, outer);
    if (holds_inner && outer_side == -side_) outer = edge_;
    return holds_inner || outer_side == side_;
  }

 private:
  Point corner_;
  Point edge_;
  int side_ = 0;  ///< 1 if it lies left of the edge, and -1 if right.
  bool is_empty_ = false;
};

}  // namespace nearway
