// A few vertices that a place sees, near and far, in all directions. Their distances from the
// landmarks bound the place's.
#pragma once

#include <cmath>
#include <numbers>

#include "holes/core/cone.h"

namespace nearway {

/// Calls `visit(vertex)` for the vertices in plain view beside one ray, outside the pockets.
template <class Metric>
void look_along(const HalfEdges& mesh, Place from, Point toward, auto visit) {
  const auto side = [&](Point through, Point point) {
    return Metric::orientation(from.point, through, point);
  };
  HalfEdgeId way = kNo<HalfEdgeId>;
  for (const HalfEdgeId exit : mesh.exits(from.triangle)) {
    if (exit != kNo<HalfEdgeId> && faces<Metric>(mesh, from.point, exit) &&
        side(toward, mesh.point(mesh[exit].left)) > 0 &&
        side(toward, mesh.point(mesh[exit].right)) <= 0)
      way = exit;
  }
  if (way == kNo<HalfEdgeId>) return;
  Point left = mesh.point(mesh[way].left);
  Point right = mesh.point(mesh[way].right);
  while (way != kNo<HalfEdgeId> && !mesh[way].is_inward &&
         !ends_in<Metric>(mesh, from.point, mesh[way])) {
    const HalfEdge& entry = mesh[way];
    const Point ahead = mesh.point(entry.ahead);
    const bool is_left = side(toward, ahead) > 0;
    if (side(left, ahead) <= 0 && side(right, ahead) >= 0) {
      visit(entry.ahead);
      (is_left ? left : right) = ahead;
    }
    way = is_left ? entry.right_exit : entry.left_exit;
  }
}

template <class Metric>
void look_round(const HalfEdges& mesh, Place from, auto visit) {
  constexpr int kRays = 12;
  const typename Metric::View view(from.point);
  for (int ray = 0; ray < kRays; ++ray) {
    const double angle = 2 * std::numbers::pi * ray / kRays;
    look_along<Metric>(
        mesh, from, view.far_along({std::cos(angle), std::sin(angle)}, mesh.largest_coordinate()),
        visit);
  }
}

}  // namespace nearway
