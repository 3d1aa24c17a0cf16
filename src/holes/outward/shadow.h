// The directions in which a shortest path can go on from a corner: those that turn round it.
#pragma once

#include <cmath>

#include "holes/outward/terrain.h"

namespace nearway {

/// A half-plane. It is turned a little toward the light, since a path from a slightly different
/// direction may be as short but for rounding. At a huddled corner one from any direction may be,
/// and no shortcut then gains more than a rounding, so there it is every direction.
template <class Metric>
class Shadow {
 public:
  /// Every direction.
  Shadow() = default;

  /// Whether a path that comes straight from a point can turn round the corner, or runs into it.
  static bool exists(const Terrain<Metric>& terrain, Point from, VertexId vertex) {
    const auto [before, after] = sides_of_walls(terrain, from, vertex);
    return before * after >= 0;
  }

  /// For such a path.
  Shadow(const Terrain<Metric>& terrain, Point from, VertexId vertex)
      : corner_(terrain.mesh().point(vertex)) {
    const auto [before, after] = sides_of_walls(terrain, from, vertex);
    side_ = before != 0 ? before : after;
    if (side_ == 0) return;
    const typename Metric::View view(corner_);
    const Point way = -1 * view.to(from);
    edge_ = view.far_along(way + side_ * kSlack * Point{way.y, -way.x},
                           terrain.mesh().largest_coordinate());
  }

  /// Narrows a cone from the corner to what is in the shadow. False if nothing is.
  bool clip(Point& left, Point& right) const {
    if (side_ == 0) return true;
    Point& inner = side_ > 0 ? left : right;
    Point& outer = side_ > 0 ? right : left;
    const bool holds_inner = Metric::orientation(corner_, edge_, inner) == side_;
    const int outer_side = Metric::orientation(corner_, edge_, outer);
    if (holds_inner && outer_side == -side_) outer = edge_;
    return holds_inner || outer_side == side_;
  }

  /// Calls `enter(triangle)` for those at the corner, from the wall that paths turn toward back to
  /// the shadow's edge. It goes on for as long as that returns false.
  void for_each_triangle(const HalfEdges& mesh, VertexId vertex, auto enter) const {
    if (side_ == 0) return mesh.for_each_at(vertex, enter);
    // They come anticlockwise, so a shadow on the left has the last.
    TriangleId id = mesh.place(vertex).triangle;
    if (side_ > 0) mesh.for_each_at(vertex, [&](TriangleId last) { id = last; });
    for (bool is_past = false; id != kNo<TriangleId>;) {
      const auto& [vertices, neighbors] = mesh.component().triangles[id];
      const std::size_t at = std::ranges::find(vertices, vertex) - vertices.begin();
      const VertexId onward = vertices[(at + (side_ > 0 ? 1 : 2)) % 3];
      is_past = is_past || Metric::orientation(corner_, edge_, mesh.point(onward)) != side_;
      if (enter(id) && is_past) return;
      id = neighbors[side_ > 0 ? at : (at + 2) % 3];
    }
  }

 private:
  static constexpr double kSlack = 0x1p-17;  // radians

  /// 1 for a wall that is clearly left of the path, -1 for one clearly right, and otherwise 0.
  static std::array<int, 2> sides_of_walls(const Terrain<Metric>& terrain, Point from,
                                           VertexId vertex) {
    if (terrain.is_huddled(vertex)) return {0, 0};
    const HalfEdges& mesh = terrain.mesh();
    const typename Metric::View view(mesh.point(vertex));
    const Point way = -1 * view.to(from);
    const auto side = [&](VertexId end) {
      const Point wall = view.to(mesh.point(end));
      const double turn = cross(way, wall);
      return std::abs(turn) <= kSlack * std::abs(dot(way, wall)) ? 0 : turn > 0 ? 1 : -1;
    };
    return {side(mesh.beside(vertex)[0]), side(mesh.beside(vertex)[1])};
  }

  Point corner_;
  Point edge_;
  int side_ = 0;  ///< 1 if it lies left of the edge, and -1 if right.
};

}  // namespace nearway
