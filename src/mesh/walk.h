// Finding a point by stepping from face to face.
#pragma once

#include <cstdint>

#include "geometry/predicates.h"
#include "mesh/triangulation.h"

namespace nearway {

/// Moves `face` towards a point inside the triangulation's box, always across an edge that has the
/// point beyond it. Returns whether it came to a face that holds the point within `steps`. The
/// limit is needed: among constrained edges, such a walk can go round in circles.
inline bool walk(const Triangulation& mesh, Point target, int steps, FaceId& face) {
  const Face* here = &mesh.faces[face];
  const auto is_beyond = [&](std::uint32_t side) {
    return orientation(target, mesh.points[here->nodes[side]],
                       mesh.points[here->nodes[next_side(side)]]) < 0;
  };
  std::uint32_t exit = 0;
  while (!is_beyond(exit)) {
    if (++exit == 3) return true;
  }
  for (; steps > 0; --steps) {
    const EdgeId entry = here->twins[exit];
    face = face_of(entry);
    here = &mesh.faces[face];
    exit = next_side(side_of(entry));
    if (is_beyond(exit)) continue;
    exit = last_side(side_of(entry));
    if (!is_beyond(exit)) return true;
  }
  return false;
}

}  // namespace nearway
