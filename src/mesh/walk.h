// The visibility walk (Devillers, Pion and Teillaud 2002), which finds a point by stepping from
// face to face.
#pragma once

#include <cstdint>

#include "geometry/predicates.h"
#include "mesh/triangulation.h"

namespace nearway {

/// Steps are limited since, among constrained edges, a walk can go round in circles.
struct Walker {
  FaceId face;
  int steps_left;

  /// Heads for a point inside the triangulation's box, always across an edge that has the point
  /// beyond it. Returns whether `face` now holds the point.
  bool walk(const Triangulation& mesh, Point target) {
    const Face* here = &mesh.faces[face];
    const auto is_beyond = [&](std::uint32_t side) {
      return orientation(target, mesh.points[here->nodes[side]],
                         mesh.points[here->nodes[next_side(side)]]) < 0;
    };
    std::uint32_t exit = 0;
    while (!is_beyond(exit)) {
      if (++exit == 3) return true;
    }
    while (steps_left > 0) {
      --steps_left;
      const SideId entry = here->twins[exit];
      face = face_of(entry);
      here = &mesh.faces[face];
      exit = next_side(side_of(entry));
      if (is_beyond(exit)) continue;
      exit = last_side(side_of(entry));
      if (!is_beyond(exit)) return true;
    }
    return false;
  }
};

}  // namespace nearway
