// Polygons from lines, as CAD drawings and surveys have their shores.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <map>
#include <utility>

#include "geometry/point.h"
#include "mesh/mesh.h"
#include "mesh/sphere/strip.h"
#include "nearway/shapes.h"
#include "parsing/text.h"

namespace nearway {
namespace {

/// The rings that the lines make, each as a polygon of its own.
std::vector<Polygon> rings_of(std::vector<Line> lines) {
  const auto key = [](Point point) { return std::pair(point.x, point.y); };
  std::multimap<std::pair<double, double>, std::size_t> ends;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    if (lines[i].empty() || lines[i].front() == lines[i].back()) continue;
    if (!is_finite(lines[i].front()) || !is_finite(lines[i].back()))
      throw Error("a line has an end that is not finite");
    for (const Point end : {lines[i].front(), lines[i].back()}) ends.emplace(key(end), i);
  }
  for (const auto& [end, line] : ends) {
    if (ends.count(end) == 2) continue;
    throw Error(fmt::format("a line {} at {}", ends.count(end) == 1 ? "ends" : "branches",
                            to_text({end.first, end.second})));
  }

  std::vector<Polygon> rings;
  for (Line& first : lines) {
    Ring ring = std::exchange(first, {});
    while (!ring.empty() && ring.back() != ring.front()) {
      auto other = ends.lower_bound(key(ring.back()));
      if (lines[other->second].empty()) ++other;
      Line more = std::exchange(lines[other->second], {});
      if (more.front() != ring.back()) std::ranges::reverse(more);
      ring.insert(ring.end(), more.begin() + 1, more.end());
    }
    if (!ring.empty()) rings.push_back({std::move(ring)});
  }
  return rings;
}

struct Enclosure {
  Ring ring;
  Box box;
  double area;
  Mesh mesh;
  bool is_hole = false;
  std::size_t polygon = 0;

  /// A border that the two share cannot mislead, since a point well inside decides.
  [[nodiscard]] bool holds(const Enclosure& smaller) const {
    if (!box.contains(smaller.box.min) || !box.contains(smaller.box.max) || area == smaller.area)
      return false;
    const Component& part = smaller.mesh.components().front();
    const auto [a, b, c] = part.triangles.front().vertices;
    return mesh.locate((1.0 / 3) * (part.points[a] + part.points[b] + part.points[c])).has_value();
  }
};

}  // namespace

std::vector<Polygon> enclose(Shapes shapes, bool lonlat) {
  std::vector<Polygon> rings = rings_of(std::move(shapes.lines));
  check_vertices(rings);
  if (lonlat) rings = unwrapped(std::move(rings));
  std::vector<Enclosure> all;
  for (Polygon& alone : rings) {
    try {
      Mesh mesh(std::vector{alone});
      const Box box = bounds(alone.outer);
      const double area = std::abs(signed_area(alone.outer));
      all.push_back({std::move(alone.outer), box, area, std::move(mesh)});
    } catch (const NoArea&) {
      shapes.polygons.push_back(std::move(alone));  // The domain will report it.
    }
  }
  std::ranges::stable_sort(all, std::greater(), &Enclosure::area);

  for (auto own = all.begin(); own != all.end(); ++own) {
    const auto parent = std::find_if(std::make_reverse_iterator(own), all.rend(),
                                     [&](const Enclosure& larger) { return larger.holds(*own); });
    own->is_hole = parent != all.rend() && !parent->is_hole;
    own->polygon = shapes.polygons.size();
    if (own->is_hole) {
      shapes.polygons[parent->polygon].holes.push_back(std::move(own->ring));
    } else {
      shapes.polygons.push_back({std::move(own->ring)});
    }
  }
  return std::move(shapes.polygons);
}

}  // namespace nearway
