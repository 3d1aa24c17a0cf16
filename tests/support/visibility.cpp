#include "support/visibility.h"

#include <algorithm>
#include <cmath>
#include <cstddef>

namespace nearway::testing {
namespace {

constexpr std::size_t kRunLength = 8;

struct Edge {
  Point from;
  Point to;
};

bool is_counterclockwise(const Ring& ring) {
  const Point origin = ring.front();
  double area = 0;
  for (std::size_t i = 1; i + 1 < ring.size(); ++i) {
    area += (ring[i].x - origin.x) * (ring[i + 1].y - origin.y) -
            (ring[i].y - origin.y) * (ring[i + 1].x - origin.x);
  }
  return area > 0;
}

/// Every edge, with the domain on its left.
std::vector<Edge> edges_of(const std::vector<Polygon>& polygons) {
  std::vector<Edge> edges;
  const auto add = [&](Ring ring, bool counterclockwise) {
    if (is_counterclockwise(ring) != counterclockwise) std::ranges::reverse(ring);
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const Edge edge{ring[i], ring[(i + 1) % ring.size()]};
      if (edge.from != edge.to) edges.push_back(edge);
    }
  };
  for (const Polygon& polygon : polygons) {
    add(polygon.outer, true);
    for (const Ring& hole : polygon.holes) add(hole, false);
  }
  return edges;
}

/// Afterwards edges meet only at their ends.
void split_at_contacts(std::vector<Edge>& edges) {
  const std::size_t vertices = edges.size();
  for (std::size_t i = 0; i < edges.size(); ++i) {
    for (std::size_t j = 0; j < vertices; ++j) {
      const Point vertex = edges[j].from;
      if (!lies_between(vertex, edges[i].from, edges[i].to)) continue;
      edges.push_back({vertex, edges[i].to});
      edges[i].to = vertex;
    }
  }
}

bool opens_toward(const Wedge& wedge, Point target) {
  const auto [apex, first, last] = wedge;
  const bool after_first = turn(apex, first, target) >= 0;
  const bool before_last = turn(apex, last, target) <= 0;
  if (after_first == before_last) return after_first;
  return turn(apex, first, last) <= 0;
}

/// The wedge that opens at an edge's start and ends at the first edge that arrives there.
Wedge corner_of(const Edge& edge, const std::vector<Edge>& edges) {
  Wedge corner{edge.from, edge.to, edge.from};
  for (const Edge& other : edges) {
    if (other.to == corner.apex && opens_toward(corner, other.from)) corner.last = other.from;
  }
  return corner;
}

}  // namespace

Visibility::Visibility(const std::vector<Polygon>& polygons) {
  std::vector<Edge> edges = edges_of(polygons);
  split_at_contacts(edges);
  for (std::size_t start = 0; start < edges.size(); start += kRunLength) {
    std::vector<Point> ends;
    for (std::size_t i = start; i < std::min(start + kRunLength, edges.size()); ++i) {
      corners_.push_back(corner_of(edges[i], edges));
      ends.insert(ends.end(), {edges[i].from, edges[i].to});
    }
    runs_.push_back(Bounds::of(ends));
  }
  for (const Wedge& corner : corners_) {
    if (turn(corner.apex, corner.first, corner.last) < 0) bends_.push_back(corner);
  }
}

std::vector<std::size_t> Visibility::first_bends(const Wedge& from) const {
  std::vector<std::size_t> found;
  for (std::size_t i = 0; i < bends_.size(); ++i) {
    const auto& [apex, first, last] = bends_[i];
    if (turn(from.apex, apex, first) * turn(from.apex, apex, last) >= 0 && sees(from, bends_[i]))
      found.push_back(i);
  }
  return found;
}

std::vector<Wedge> Visibility::wedges_at(Point point) const {
  std::vector<Wedge> wedges;
  if (!std::isfinite(point.x) || !std::isfinite(point.y)) return wedges;
  bool inside = false;
  for (const Wedge& corner : corners_) {
    const Point a = corner.apex;
    const Point b = corner.first;
    if (point == a) wedges.push_back(corner);
    if (lies_between(point, a, b)) wedges.push_back({point, b, a});
    const bool rises = b.y > point.y;
    if (rises != (a.y > point.y) && rises == (turn(a, b, point) > 0)) inside = !inside;
  }
  if (wedges.empty() && inside) wedges.push_back({point, point, point});
  return wedges;
}

bool Visibility::sees(const Wedge& from, const Wedge& to) const {
  if (from.apex == to.apex) return from == to;
  if (!opens_toward(from, to.apex) || !opens_toward(to, from.apex)) return false;
  const Bounds bounds = Bounds::of(from.apex, to.apex);
  for (std::size_t run = 0; run < runs_.size(); ++run) {
    if (!runs_[run].meets(bounds)) continue;
    const std::size_t end = std::min((run + 1) * kRunLength, corners_.size());
    for (std::size_t i = run * kRunLength; i < end; ++i) {
      if (blocks(corners_[i], from.apex, to.apex)) return false;
    }
  }
  return true;
}

// A segment that starts into the domain can leave it only across an edge or at a vertex. It may
// pass a vertex only within a single wedge.
bool Visibility::blocks(const Wedge& corner, Point a, Point b) const {
  if (segments_cross(a, b, corner.apex, corner.first)) return true;
  if (!lies_between(corner.apex, a, b)) return false;
  const auto lets_pass = [&](const Wedge& wedge) {
    return wedge.apex == corner.apex && opens_toward(wedge, a) && opens_toward(wedge, b);
  };
  return !lets_pass(corner) && std::ranges::none_of(corners_, lets_pass);
}

}  // namespace nearway::testing
