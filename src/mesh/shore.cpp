#include "mesh/shore.h"

#include <algorithm>
#include <bit>
#include <tuple>
#include <utility>

#include "geometry/predicates.h"

namespace nearway {
namespace {

/// A point on the edge ab may round to either side. This moves it toward the middle of the edge's
/// triangle by about the least that brings it in.
Point brought_in(Point on_edge, Point a, Point b, Point c) {
  const Point middle = between(between(a, b, 0.5), c, 1.0 / 3);
  for (double share = 0; share <= 1; share = std::max(2 * share, 0x1p-56)) {
    const Point p = between(on_edge, middle, share);
    if (orientation(a, b, p) >= 0 && orientation(b, c, p) >= 0 && orientation(c, a, p) >= 0)
      return p;
  }
  // The triangle is thinner than a rounding, so only its corners are sure to be in it.
  return std::min({a, b, c}, [&](Point p, Point q) {
    return dot(p - on_edge, p - on_edge) < dot(q - on_edge, q - on_edge);
  });
}

}  // namespace

Shore::Shore(const Mesh& mesh) {
  for (const Component& component : mesh.components()) {
    const std::size_t first = edges_.size();
    edges_.resize(first + component.points.size());
    for (const auto& [vertices, neighbors] : component.triangles) {
      for (std::size_t side = 0; side < 3; ++side) {
        if (neighbors[side] != kNo<TriangleId>) continue;
        Edge& edge = edges_[first + raw(vertices[side])];
        for (std::size_t i = 0; i < 3; ++i) edge[i] = &component.points[vertices[(side + i) % 3]];
      }
    }
  }
  const std::size_t runs = std::bit_ceil((edges_.size() + kRun - 1) / kRun);
  boxes_.resize(2 * runs);
  for (std::size_t i = 0; i < edges_.size(); ++i) {
    for (const std::size_t end : {0U, 1U}) boxes_[runs + i / kRun].add(*edges_[i][end]);
  }
  for (std::size_t node = 2 * runs - 1; node > 1; --node) {
    if (boxes_[node].width() < 0) continue;
    for (const Point corner : {boxes_[node].min, boxes_[node].max}) boxes_[node / 2].add(corner);
  }
}

Point Shore::nearest(Point point, double x_scale) const {
  const auto offset = [&](Point p) { return Point{(p.x - point.x) * x_scale, p.y - point.y}; };
  const auto squared = [&](Point p) { return dot(offset(p), offset(p)); };
  const auto bound = [&](std::size_t node) {
    const auto& [min, max] = boxes_[node];
    return std::pair(squared({std::min(std::max(point.x, min.x), max.x),
                              std::min(std::max(point.y, min.y), max.y)}),
                     node);
  };
  const std::size_t runs = boxes_.size() / 2;
  const Edge* best = edges_.data();
  Point foot = *(*best)[0];
  for (std::vector stack{bound(1)}; !stack.empty();) {
    const auto [least, node] = stack.back();
    stack.pop_back();
    if (!(least < squared(foot))) continue;
    if (node < runs) {
      const auto [near, far] = std::minmax({bound(2 * node), bound(2 * node + 1)});
      stack.insert(stack.end(), {far, near});
      continue;
    }
    for (std::size_t i = (node - runs) * kRun;
         i < std::min((node - runs + 1) * kRun, edges_.size()); ++i) {
      const Point a = *edges_[i][0];
      const Point b = *edges_[i][1];
      Point on_edge = between(a, b, nearest_fraction({}, offset(a), offset(b)));
      // On an upright or level edge, the other coordinate needs no arithmetic.
      if (a.x == b.x) on_edge.y = std::clamp(point.y, std::min(a.y, b.y), std::max(a.y, b.y));
      if (a.y == b.y) on_edge.x = std::clamp(point.x, std::min(a.x, b.x), std::max(a.x, b.x));
      if (squared(on_edge) < squared(foot)) std::tie(best, foot) = std::pair(&edges_[i], on_edge);
    }
  }
  return brought_in(foot, *(*best)[0], *(*best)[1], *(*best)[2]);
}

}  // namespace nearway
