#include "mesh/sphere/octants.h"

#include <algorithm>
#include <set>
#include <span>
#include <utility>

#include "base/threads.h"
#include "geometry/box.h"
#include "geometry/lonlat.h"
#include "geometry/octahedron.h"
#include "mesh/union.h"

namespace nearway {
namespace {

/// Sutherland and Hodgman's method, for one side of a line. The ring winds round each point there
/// as it did, and the rest of it is laid along the line.
Ring clipped(const Ring& ring, double Point::*axis, double limit, double side) {
  Ring kept;
  kept.reserve(ring.size());
  for (std::size_t i = 0; i < ring.size(); ++i) {
    Point a = ring[i];
    Point b = ring[i + 1 < ring.size() ? i + 1 : 0];
    if (side * (a.*axis - limit) >= 0) kept.push_back(a);
    if (a.*axis > b.*axis) std::swap(a, b);  // So that both sides get the same crossing.
    if (a.*axis < limit && limit < b.*axis) {
      kept.push_back(between(a, b, (limit - a.*axis) / (b.*axis - a.*axis)));
      kept.back().*axis = limit;
    }
  }
  return kept;
}

/// A quarter of a hemisphere, as it lies on the strip.
class Quarter {
 public:
  Quarter(double west, double side)
      : box_{{west, std::min(0.0, 90 * side)}, {west + 90, std::max(0.0, 90 * side)}},
        side_(side) {}

  [[nodiscard]] std::size_t octant() const { return Octant::index_of(unit_vector(box_.centre())); }

  /// The part of a ring that is in this quarter, in its octant's coordinates. Empty if there is
  /// none. `around` is the ring's box.
  [[nodiscard]] Ring part_of(const Ring& ring, const Box& around) const {
    if (!around.meets(box_)) return {};
    Ring part = ring;
    if (around.min.x < box_.min.x) part = clipped(part, &Point::x, box_.min.x, 1);
    if (around.max.x > box_.max.x) part = clipped(part, &Point::x, box_.max.x, -1);
    if (around.min.y < box_.min.y || around.max.y > box_.max.y)
      part = clipped(part, &Point::y, 0, side_);
    part.shrink_to_fit();
    const Octant face(octant());
    for (Point& point : part)
      point = face.point_of(Octahedron::ray(Octahedron::point_of(unit_vector(point))));
    return part;
  }

 private:
  Box box_;
  double side_;
};

/// The rays at which any octant has a node on its border.
class Borders {
 public:
  /// Adds those points that are on the octant's border, and returns whether any is new.
  bool add(Octant octant, std::span<const Point> points) {
    const std::size_t before = rays_.size();
    for (const Point point : points) {
      if (!Octant::is_on_border(point)) continue;
      const Vector3 ray = octant.ray(point);
      rays_.insert({ray.x, ray.y, ray.z});
    }
    return rays_.size() > before;
  }

  /// An octant's triangle, with a vertex at each ray on its border.
  [[nodiscard]] Ring ring(Octant octant) const {
    Ring ring;
    for (const auto [x, y, z] : rays_) {
      const Vector3 held = octant.clamped({x, y, z});
      if (held.x == x && held.y == y && held.z == z) ring.push_back(octant.point_of(held));
    }
    std::ranges::sort(ring, {}, [](Point p) {
      return p.y == 1 ? std::pair(0, p.x) : p.x > 1 ? std::pair(1, p.y) : std::pair(2, -p.y);
    });
    return ring;
  }

 private:
  std::set<std::array<double, 3>> rays_{{1, 0, 0},  {0, 1, 0},  {0, 0, 1},
                                        {-1, 0, 0}, {0, -1, 0}, {0, 0, -1}};
};

ByOctant<Partition> triangulate(ByOctant<std::vector<Polygon>> parts, const Borders& borders) {
  ByOctant<Partition> partitions;
  parallel_for(Octant::kCount, 1, [&](std::size_t i) {
    std::vector<Polygon> polygons = std::move(parts[i]);
    polygons.push_back({borders.ring(Octant(i))});
    partitions[i] = unite(polygons, {.has_frame = true}).partition;
  });
  return partitions;
}

}  // namespace

ByOctant<std::vector<Polygon>> cut_into_octants(std::vector<Polygon> piece) {
  ByOctant<std::vector<Polygon>> parts;
  for (Polygon& polygon : piece) {
    const Box box = bounds(polygon.outer);
    std::vector<Box> boxes;
    for (const Ring& hole : polygon.holes) boxes.push_back(bounds(hole));
    for (double west = 90 * std::floor(box.min.x / 90); west < box.max.x; west += 90) {
      for (const Quarter quarter : {Quarter(west, 1), Quarter(west, -1)}) {
        Polygon part{quarter.part_of(polygon.outer, box)};
        if (part.outer.empty()) continue;
        for (std::size_t i = 0; i < boxes.size(); ++i) {
          if (Ring ring = quarter.part_of(polygon.holes[i], boxes[i]); !ring.empty())
            part.holes.push_back(std::move(ring));
        }
        parts[quarter.octant()].push_back(std::move(part));
      }
    }
    polygon = {};
  }
  return parts;
}

ByOctant<Partition> triangulate_octants(ByOctant<std::vector<Polygon>> parts) {
  Borders borders;
  for (std::size_t i = 0; i < Octant::kCount; ++i)
    for_each_ring(parts[i], [&](RingName, const Ring& ring) { borders.add(Octant(i), ring); });
  ByOctant<Partition> partitions = triangulate(std::exchange(parts, {}), borders);

  // Arcs can cross, and a crossing can round onto a border. The outlines then have no crossings.
  bool has_grown = false;
  for (std::size_t i = 0; i < Octant::kCount; ++i)
    has_grown |= borders.add(Octant(i), partitions[i].triangulation.plotted());
  if (!has_grown) return partitions;
  std::ranges::transform(partitions, parts.begin(), outline_of);
  return triangulate(std::move(parts), borders);
}

}  // namespace nearway
