// All the rings of some polygons, drawn on one constrained Delaunay triangulation.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "mesh/triangulation.h"

namespace nearway {

/// Which ring of the input.
struct RingName {
  std::uint32_t polygon = 0;
  std::uint32_t ring = 0;  ///< 0 for the outer ring, then the holes.

  [[nodiscard]] bool is_hole() const { return ring > 0; }

  /// For messages, which count from 1.
  [[nodiscard]] std::string text() const {
    return (is_hole() ? "hole " + std::to_string(ring) : "the outer ring") + " of polygon " +
           std::to_string(polygon + 1);
  }
};

/// A ring as a closed walk along edges of the triangulation. The first node is not repeated.
struct Loop {
  RingName name;
  std::vector<NodeId> nodes;
};

struct Overlay {
  Triangulation triangulation;
  std::vector<Loop> loops;  ///< One for each ring, in order.
  /// The nodes along each open line, in order.
  std::vector<std::vector<NodeId>> lines = {};
  /// For each face, a bit for each of its sides that a ring, a line or the box runs along.
  IdVector<FaceId, std::uint8_t> drawn_sides = {};

  [[nodiscard]] bool is_drawn(SideId edge) const {
    return (drawn_sides[face_of(edge)] >> side_of(edge) & 1U) != 0;
  }
};

/// Where two rings cross, both are bent through the crossing, rounded to doubles. The result, ids
/// included, depends only on the input. Needs finite points that are not all the same. The outer
/// rings of the last `lines` polygons are drawn as open lines.
Overlay overlay(const std::vector<Polygon>& polygons, std::size_t lines = 0);

/// Calls `visit(name, ring)` for each ring.
template <class Polygons, class Visit>
void for_each_ring(Polygons& polygons, Visit visit) {
  for (std::uint32_t i = 0; i < polygons.size(); ++i) {
    RingName name{.polygon = i};
    visit(name, polygons[i].outer);
    for (auto& hole : polygons[i].holes) {
      ++name.ring;
      visit(name, hole);
    }
  }
}

}  // namespace nearway
