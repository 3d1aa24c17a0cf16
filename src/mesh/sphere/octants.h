// A piece of the sphere, cut along the equator and four meridians into eight flat triangles.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "geometry/point.h"
#include "geometry/vector3.h"
#include "mesh/partition.h"

namespace nearway {

/// A face of `Octahedron`, as the triangle (1, 1), (2, 1), (1, 2). Every double in there is one of
/// its rays, exactly, and so is every crossing that a triangulation makes.
class Octant {
 public:
  static constexpr std::size_t kCount = 8;

  explicit Octant(std::size_t index)
      : signs_{(index & 1) != 0 ? -1.0 : 1.0, (index & 2) != 0 ? -1.0 : 1.0,
               (index & 4) != 0 ? -1.0 : 1.0} {}

  /// The index of an octant that holds a vector.
  static std::size_t index_of(Vector3 v) {
    return (v.x < 0 ? 1 : 0) + (v.y < 0 ? 2 : 0) + (v.z < 0 ? 4 : 0);
  }

  /// The vector, with each coordinate that points away from this octant set to 0.
  [[nodiscard]] Vector3 clamped(Vector3 v) const {
    return {v.x * signs_.x > 0 ? v.x : 0, v.y * signs_.y > 0 ? v.y : 0,
            v.z * signs_.z > 0 ? v.z : 0};
  }

  /// The point of the triangle that stands for a ray in this octant.
  [[nodiscard]] Point point_of(Vector3 ray) const {
    return unmirrored({1 + std::abs(ray.x), 1 + std::abs(ray.y)});
  }

  [[nodiscard]] Vector3 ray(Point point) const {
    const auto [x, y] = unmirrored(point) - Point{1, 1};
    return {signs_.x * x, signs_.y * y, signs_.z * (1 - x - y)};
  }

  /// Whether a point of the triangle is on its border.
  static bool is_on_border(Point p) { return p.x == 1 || p.y == 1 || p.x - 1 == 2 - p.y; }

 private:
  /// Swaps x and y in the octants that are mirror images, so that anticlockwise is as on the
  /// ground.
  [[nodiscard]] Point unmirrored(Point p) const {
    return signs_.x * signs_.y * signs_.z > 0 ? p : Point{p.y, p.x};
  }

  Vector3 signs_;
};

template <class T>
using ByOctant = std::array<T, Octant::kCount>;

/// Each octant's part of a piece as `Pieces::in_arcs` gives it, in the octant's own coordinates.
ByOctant<std::vector<Polygon>> cut_into_octants(std::vector<Polygon> piece);

/// Triangulates each octant. Two octants get the same nodes along the border that they share.
ByOctant<Partition> triangulate_octants(ByOctant<std::vector<Polygon>> parts);

}  // namespace nearway
