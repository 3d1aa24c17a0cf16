#include "mesh/checks.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "geometry/predicates.h"

namespace nearway::mesh_checks {
namespace {

bool winds_around(const Ring& ring, Point p) {
  int winding = 0;
  for (std::size_t i = 0; i < ring.size(); ++i) {
    const Point a = ring[i];
    const Point b = ring[(i + 1) % ring.size()];
    if (a.y <= p.y && p.y < b.y && cross(b - a, p - a) > 0) ++winding;
    if (b.y <= p.y && p.y < a.y && cross(b - a, p - a) < 0) --winding;
  }
  return winding != 0;
}

Point polar(double radius, double turns) {
  const double angle = 2 * std::numbers::pi * turns;
  return {radius * std::cos(angle), radius * std::sin(angle)};
}

}  // namespace

Ring rectangle(double left, double bottom, double right, double top) {
  return {{left, bottom}, {right, bottom}, {right, top}, {left, top}};
}

Ring circle(int size) {
  Ring ring;
  for (int i = 0; i < size; ++i) ring.push_back(polar(1, static_cast<double>(i) / size));
  return ring;
}

Ring comb(int size) {
  const double length = size;
  Ring ring{{0, 0}};
  for (int i = 0; i < size / 4; ++i) {
    const double x = 4.0 * i;
    ring.insert(ring.end(), {{x, length}, {x + 2, length}, {x + 2, 1}, {x + 4, 1}});
  }
  ring.push_back({ring.back().x, 0});
  return ring;
}

Ring spiral(int size) {
  Ring ring(size);
  for (int i = 0; i < size / 2; ++i) {
    const double turns = 8.0 * i / size;
    ring[i] = polar(1.5 + turns, turns);
    ring[size - 1 - i] = polar(1 + turns, turns);
  }
  return ring;
}

double area(const Mesh& mesh) {
  double sum = 0;
  for (const Component& component : mesh.components()) {
    for (const Triangle& triangle : component.triangles) {
      const auto [a, b, c] = triangle.vertices;
      const auto& points = component.points;
      sum += cross(points[b] - points[a], points[c] - points[a]) / 2;
    }
  }
  return sum;
}

std::vector<std::vector<std::size_t>> ring_sizes(const Mesh& mesh) {
  std::vector<std::vector<std::size_t>> sizes;
  for (const Component& component : mesh.components()) {
    sizes.emplace_back();
    std::size_t first = 0;
    for (const std::size_t end : component.ring_ends) {
      sizes.back().push_back(end - std::exchange(first, end));
    }
  }
  return sizes;
}

bool holds(const Mesh& mesh, Location location, Point point) {
  const Component& component = mesh.components()[location.component];
  const auto& vertices = component.triangles[location.triangle].vertices;
  return std::ranges::all_of(std::array{0, 1, 2}, [&](int i) {
    return orientation(component.points[vertices[i]], component.points[vertices[(i + 1) % 3]],
                       point) >= 0;
  });
}

bool is_covered(const std::vector<Polygon>& polygons, Point point) {
  const auto surrounds = [&](const Ring& ring) { return winds_around(ring, point); };
  return std::ranges::any_of(polygons, [&](const Polygon& polygon) {
    return surrounds(polygon.outer) && std::ranges::none_of(polygon.holes, surrounds);
  });
}

}  // namespace nearway::mesh_checks
