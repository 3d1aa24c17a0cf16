// Flat coordinates for the surroundings of a triangle, in which shapes can be measured.
#pragma once

#include <optional>

#include "geometry/octahedron.h"
#include "mesh/component.h"
#include "mesh/sphere/octants.h"

namespace nearway {

/// On the globe these are the coordinates of the triangle's octant. Elsewhere they are the
/// component's own.
class FlatSheet {
 public:
  FlatSheet(const Component& component, TriangleId triangle) : is_global_(component.is_global) {
    if (!is_global_) return;
    Vector3 middle;
    for (const VertexId vertex : component.triangles[triangle].vertices)
      middle = middle + Octahedron::ray(component.points[vertex]);
    octant_ = Octant(Octant::index_of(middle));
  }

  /// Whether a point of the component is on this sheet.
  [[nodiscard]] bool has(Point point) const {
    if (!is_global_) return true;
    const Vector3 ray = Octahedron::ray(point);
    return norm(octant_.clamped(ray) - ray) == 0;
  }

  [[nodiscard]] Point flat(Point point) const {
    return is_global_ ? octant_.point_of(Octahedron::ray(point)) : point;
  }

  /// The inverse of `flat`. None for a point that is not strictly within the sheet.
  [[nodiscard]] std::optional<Point> lifted(Point flat) const {
    if (!is_global_) return flat;
    if (!(flat.x > 1 && flat.y > 1 && flat.x - 1 < 2 - flat.y)) return std::nullopt;
    return Octahedron::fold(octant_.ray(flat));
  }

  /// Whether the edge between two points of a component lies on the border of two sheets.
  static bool is_border(const Component& component, Point a, Point b) {
    if (!component.is_global) return false;
    const Vector3 u = Octahedron::ray(a);
    const Vector3 v = Octahedron::ray(b);
    return (u.x == 0 && v.x == 0) || (u.y == 0 && v.y == 0) || (u.z == 0 && v.z == 0);
  }

 private:
  bool is_global_;
  Octant octant_{0};
};

}  // namespace nearway
