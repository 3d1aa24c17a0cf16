// What lies in a box, for drawing. It rounds, and is not for deciding topology.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "base/check.h"
#include "geometry/box.h"

namespace nearway {

/// The half-plane that one side of a box bounds, and that holds the box.
struct BoxSide {
  double Point::*axis;
  double at;
  double inward;

  [[nodiscard]] bool holds(Point p) const { return inward * (p.*axis - at) >= 0; }

  /// Where a segment crosses the side's line. The half-plane must hold exactly one of its ends.
  [[nodiscard]] Point crossing(Point a, Point b) const {
    NEARWAY_ASSERT(holds(a) != holds(b));
    const double t = (at - a.*axis) / (b.*axis - a.*axis);
    Point p{std::lerp(a.x, b.x, t), std::lerp(a.y, b.y, t)};
    p.*axis = at;
    return p;
  }
};

inline std::array<BoxSide, 4> sides_of(const Box& box) {
  return {{{&Point::x, box.min.x, 1},
           {&Point::x, box.max.x, -1},
           {&Point::y, box.min.y, 1},
           {&Point::y, box.max.y, -1}}};
}

/// Sutherland and Hodgman's method (1974). Pieces stay joined along the box's sides, by bridges of
/// no area.
inline Ring clip_ring(Ring ring, const Box& box) {
  for (const BoxSide& side : sides_of(box)) {
    const Ring whole = std::exchange(ring, {});
    for (std::size_t i = 0; i < whole.size(); ++i) {
      const Point a = whole[i];
      const Point b = whole[(i + 1) % whole.size()];
      if (side.holds(a)) ring.push_back(a);
      if (side.holds(a) != side.holds(b)) ring.push_back(side.crossing(a, b));
    }
  }
  return ring;
}

/// The stretches of an open line that are in the box, in order. A line that only touches the box
/// has none there.
inline std::vector<std::vector<Point>> clip_line(std::span<const Point> line, const Box& box) {
  std::vector<std::vector<Point>> pieces;
  for (std::size_t i = 1; i < line.size(); ++i) {
    Point a = line[i - 1];
    Point b = line[i];
    for (const BoxSide& side : sides_of(box)) {
      if (side.holds(a) != side.holds(b)) (side.holds(a) ? b : a) = side.crossing(a, b);
      if (!side.holds(a)) b = a;
    }
    if (a == b) continue;
    if (pieces.empty() || pieces.back().back() != a) pieces.push_back({a});
    pieces.back().push_back(b);
  }
  return pieces;
}

/// Calls `visit(turned, strip)` with some longitudes and latitudes, moved by each number of whole
/// turns that brings part of them onto the strip from `west` to `west + 360`.
void for_each_turn(std::span<const Point> points, double west, auto visit) {
  if (points.empty()) return;
  const Box box = bounds(points);
  double turns = std::floor((box.min.x - west) / 360);
  do {
    std::vector<Point> turned(points.begin(), points.end());
    for (Point& point : turned) point.x -= 360 * turns;
    visit(std::move(turned), Box{{west, -kInfinity}, {west + 360, kInfinity}});
  } while (box.max.x - 360 * ++turns > west);
}

}  // namespace nearway
