// Inside one triangle distances are straight, but a k-d tree alone takes linear time on sites
// along a circle. So its lines get forests too, like diagonals: each becomes the diagonal of a
// small polygon of its own, a kite that covers the triangle.
#pragma once

#include <algorithm>

#include "search/site_tree.h"
#include "simple/paths/simple_polygon.h"

namespace nearway {

template <class Metric>
class Kite {
 public:
  Kite(const SimplePolygon<Metric>& around, TriangleId triangle, const SplitLine& line)
      : outline_(outline(around.component(), triangle, line)),
        polygon_(outline_, around.switches()) {}
  Kite(const Kite&) = delete;
  Kite& operator=(const Kite&) = delete;

  [[nodiscard]] const SimplePolygon<Metric>& polygon() const { return polygon_; }

  /// The kite's subpolygon that is on the same side of the line as one half of the k-d tree's
  /// branch.
  [[nodiscard]] SubpolygonId subpolygon(std::uint32_t half) const {
    const Decomposition& decomposition = polygon_.decomposition();
    return decomposition[Decomposition::kWhole].half(decomposition.half_of(TriangleId{half}, 0));
  }

 private:
  static Component outline(const Component& component, TriangleId triangle, const SplitLine& line) {
    const auto [i, j, k] = component.triangles[triangle].vertices;
    const Point a = component.points[i];
    const Point b = component.points[j];
    const Point c = component.points[k];
    const auto [left, right] = std::minmax({a.x, b.x, c.x});
    const auto [bottom, top] = std::minmax({a.y, b.y, c.y});
    const double radius = 3 * std::max(right - left, top - bottom);
    const Point centre = line.is_upright ? Point{line.position, a.y} : Point{a.x, line.position};
    const Point across = line.is_upright ? Point{radius, 0} : Point{0, radius};
    const Point along = {-across.y, across.x};

    constexpr auto kNone = kNo<TriangleId>;
    return {
        .points = {centre - along, centre + across, centre + along, centre - across},
        .ring_ends = {4},
        .triangles = {{{VertexId{0}, VertexId{2}, VertexId{3}}, {TriangleId{1}, kNone, kNone}},
                      {{VertexId{2}, VertexId{0}, VertexId{1}}, {TriangleId{0}, kNone, kNone}}}};
  }

  Component outline_;
  SimplePolygon<Metric> polygon_;
};

}  // namespace nearway
