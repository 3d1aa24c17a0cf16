// The directions in which a shortest path can go on from a corner: those that turn round it.
#pragma once

#include <cmath>

#include "holes/core/measured_mesh.h"

namespace nearway {

/// A half-plane, widened a little for rounding. At a near-coincident corner it is every direction:
/// a path from anywhere may tie there, and no turn that is not taut then loses more than a
/// rounding.
template <class Metric>
class TautRange {
 public:
  /// Every direction.
  TautRange() = default;

  /// Whether a path that comes straight from a point can turn round the corner, or runs into it.
  static bool exists(const MeasuredMesh<Metric>& mesh, Point from, VertexId vertex) {
    const auto [before, after] = sides_of_walls(mesh, from, vertex);
    return before * after >= 0;
  }

  /// The range for a path from that point, for which one `exists`.
  TautRange(const MeasuredMesh<Metric>& mesh, Point from, VertexId vertex)
      : corner_(mesh.point(vertex)) {
    const auto [before, after] = sides_of_walls(mesh, from, vertex);
    side_ = before != 0 ? before : after;
    if (side_ == 0) return;
    const typename Metric::View view(corner_);
    const Point way = -1 * view.to(from);
    border_ = view.far_along(way + side_ * rounding::kTautSlack * Point{way.y, -way.x},
                             mesh.largest_coordinate());
  }

  /// Narrows a cone from the corner to what is in the range. False if nothing is.
  bool clip(Point& left, Point& right) const {
    if (side_ == 0) return true;
    Point& inner = side_ > 0 ? left : right;
    Point& outer = side_ > 0 ? right : left;
    const bool holds_inner = Metric::orientation(corner_, border_, inner) == side_;
    const int outer_side = Metric::orientation(corner_, border_, outer);
    if (holds_inner && outer_side == -side_) outer = border_;
    return holds_inner || outer_side == side_;
  }

  /// Calls `enter(triangle)` for the triangles at the corner, from the wall that paths turn toward
  /// back to the range's border. Past the border, it goes on until `enter` returns true.
  void for_each_triangle(const HalfEdges& mesh, VertexId vertex, auto enter) const {
    if (side_ == 0) return mesh.for_each_at(vertex, enter);
    // The triangles come anticlockwise, so a range on the left starts at the last.
    TriangleId id = mesh.place(vertex).triangle;
    if (side_ > 0) mesh.for_each_at(vertex, [&](TriangleId last) { id = last; });
    for (bool is_past = false; id != kNo<TriangleId>;) {
      const auto& [vertices, neighbors] = mesh.component().triangles[id];
      const std::size_t at = std::ranges::find(vertices, vertex) - vertices.begin();
      const VertexId onward = vertices[(at + (side_ > 0 ? 1 : 2)) % 3];
      is_past = is_past || Metric::orientation(corner_, border_, mesh.point(onward)) != side_;
      if (enter(id) && is_past) return;
      id = neighbors[side_ > 0 ? at : (at + 2) % 3];
    }
  }

 private:
  /// 1 for a wall that is clearly left of the path, -1 for one clearly right, and otherwise 0.
  static std::array<int, 2> sides_of_walls(const MeasuredMesh<Metric>& mesh, Point from,
                                           VertexId vertex) {
    if (mesh.is_near_coincident(vertex)) return {0, 0};
    const typename Metric::View view(mesh.point(vertex));
    const Point way = -1 * view.to(from);
    const auto side = [&](VertexId end) {
      const Point wall = view.to(mesh.point(end));
      const double turn = cross(way, wall);
      return std::abs(turn) <= rounding::kTautSlack * std::abs(dot(way, wall)) ? 0
             : turn > 0                                                        ? 1
                                                                               : -1;
    };
    return {side(mesh.beside(vertex)[0]), side(mesh.beside(vertex)[1])};
  }

  Point corner_;
  Point border_;  ///< A far point on the straight continuation of the path.
  int side_ = 0;  ///< 1 if the range is left of its border, -1 if right, and 0 if all round.
};

}  // namespace nearway
