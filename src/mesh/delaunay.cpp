#include "mesh/delaunay.h"

#include <algorithm>
#include <array>
#include <utility>

#include "base/check.h"
#include "base/stop.h"
#include "geometry/box.h"
#include "geometry/predicates.h"

namespace nearway {

Delaunay::Delaunay(std::vector<Point> points) {
  // The box is far away so that the edges of the points' hull still arise unforced: forcing one can
  // take quadratic time.
  constexpr double kBoxWidths = 0x1p30;
  Box box = bounds(points);
  NEARWAY_ASSERT(box.longer_side() > 0);
  box = box.grown(kBoxWidths * box.longer_side());
  const auto first = static_cast<std::uint32_t>(points.size());
  points_.swap(points);
  points_.insert(points_.end(), {box.min, {box.min.x, box.max.y}, {box.max.x, box.min.y}, box.max});
  links_.reserve(7 * points_.size());  // So that a few added points do not move them all.
  make_room();

  const std::array corners{Vertex{first}, Vertex{first + 2}, Vertex{first + 3}, Vertex{first + 1}};
  std::array<Edge, 4> sides{};
  for (std::size_t i = 0; i < 4; ++i) {
    sides[i] = leaving_[corners[i]] = make_edge(corners[i], 0, corners[(i + 1) % 4]);
    constrain(sides[i]);
  }
  const Edge diagonal = make_edge(corners[1], 1, corners[3]);
  make_triangle(sides[3], sides[0], diagonal);
  make_triangle(sides[1], sides[2], twin(diagonal));
}

auto Delaunay::add(Point point) -> Vertex {
  const Vertex vertex = points_.add(point);
  make_room();
  return vertex;
}

auto Delaunay::locate(Point target, Vertex near) -> Spot {
  const auto side = [&](Edge edge) {
    return orientation(target, points_[from(edge)], points_[to(edge)]);
  };
  // The walk enters each triangle by an edge that does not have the target on its right.
  Edge entry = leaving_[near];
  const int first_side = side(entry);
  entry = first_side < 0 ? twin(entry) : entry;
  for (bool is_on_entry = first_side == 0;; is_on_entry = false) {
    const std::array exits{next(entry), next(next(entry))};
    const std::array sides{side(exits[0]), side(exits[1])};
    if ((sides[0] | sides[1]) < 0) {
      // Among constrained edges, a walk that always preferred the same exit could go in circles.
      const std::uint32_t preferred = random_() >> 31U;
      entry = twin(exits[preferred ^ static_cast<std::uint32_t>(sides[preferred] >= 0)]);
    } else if (sides[0] == 0) {
      if (sides[1] == 0) return {exits[1], Spot::kAtVertex};
      return {exits[0], is_on_entry ? Spot::kAtVertex : Spot::kOnEdge};
    } else if (is_on_entry) {
      return {entry, sides[1] == 0 ? Spot::kAtVertex : Spot::kOnEdge};
    } else {
      return {exits[1], sides[1] == 0 ? Spot::kOnEdge : Spot::kInTriangle};
    }
  }
}

auto Delaunay::insert(Vertex vertex, Spot spot) -> Vertex {
  if (spot.kind == Spot::kAtVertex) return from(spot.edge);
  const std::array rim{spot.edge, next(spot.edge), next(next(spot.edge))};
  std::array<Edge, 3> spokes{};
  for (std::uint32_t i = 0; i < 3; ++i) spokes[i] = make_edge(vertex, i, from(rim[i]));
  for (std::size_t i = 0; i < 3; ++i) make_triangle(spokes[i], rim[i], twin(spokes[(i + 1) % 3]));
  leaving_[vertex] = spokes[0];

  suspects_.assign(rim.begin(), rim.end());
  if (spot.kind == Spot::kOnEdge) {
    // The edge's new triangle is flat, so the edge is flipped even if it is constrained.
    if (std::exchange(is_constrained_[raw(spot.edge) / 2], 0) != 0) {
      constrain(spokes[0]);
      constrain(spokes[1]);
    }
    suspects_[0] = turned(spot.edge);
    suspects_.push_back(next(suspects_[0]));
    flip(spot.edge);
  }
  flip_around_apex();
  return vertex;
}

// Turning about both ends at once finds the edge quickly even where thousands of rings meet.
auto Delaunay::find_edge(Vertex a, Vertex b) const -> Edge {
  Edge from_a = leaving_[a];
  Edge from_b = leaving_[b];
  do {
    if (to(from_a) == b) return from_a;
    if (to(from_b) == a) return twin(from_b);
    from_a = turned(from_a);
    from_b = turned(from_b);
  } while (from_a != leaving_[a] && from_b != leaving_[b]);
  return kNo<Edge>;
}

auto Delaunay::trace(Vertex a, Vertex b, std::vector<Edge>& crossed) const -> Vertex {
  const auto side = [&](Vertex v) { return orientation(points_[a], points_[b], points_[v]); };
  crossed.clear();
  Edge edge = leaving_[a];
  while (side(to(edge)) > 0 || side(apex(edge)) <= 0) edge = turned(edge);
  if (side(to(edge)) == 0) return to(edge);
  for (edge = next(edge);;) {
    crossed.push_back(edge);
    edge = turned(edge);
    const int beyond = side(to(edge));
    if (beyond == 0) return to(edge);
    if (beyond < 0) edge = next(edge);
  }
}

void Delaunay::force(std::span<const Edge> crossed) {
  NEARWAY_ASSERT(!crossed.empty());
  stop_point(crossed.size());
  // The crossed triangles leave a cavity. Each side of its rim is a chain, taken anticlockwise.
  std::vector right{next(next(crossed.front()))};
  std::vector left{next(crossed.front())};
  for (std::size_t i = 0; i < crossed.size(); ++i) {
    const Edge on_right = turned(crossed[i]);
    const Edge onward = i + 1 < crossed.size() ? crossed[i + 1] : kNo<Edge>;
    if (on_right != onward) right.push_back(on_right);
    if (next(on_right) != onward) left.push_back(next(on_right));
  }
  std::ranges::reverse(left);

  // The crossed edges' ids are used again. The segment is the last diagonal of both sides.
  std::vector<Edge> diagonals(crossed.begin(), crossed.end());
  const Edge segment = cut_ears(right, diagonals);
  std::ranges::reverse(diagonals);
  for (Edge& diagonal : diagonals) diagonal = twin(diagonal);
  cut_ears(left, diagonals);
  constrain(segment);

  suspects_ = std::move(diagonals);
  flip_suspects();
}

void Delaunay::release(Edge edge) {
  is_constrained_[raw(edge) / 2] = 0;
  suspects_.assign({edge});
  flip_suspects();
}

void Delaunay::make_room() {
  leaving_.resize(points_.size());
  links_.resize(6 * points_.size());
  is_constrained_.resize(3 * points_.size());
}

auto Delaunay::make_edge(Vertex start, std::uint32_t which, Vertex end) -> Edge {
  const Edge edge{6 * raw(start) + 2 * which};
  set_ends(edge, start, end);
  return edge;
}

void Delaunay::set_ends(Edge edge, Vertex start, Vertex end) {
  links_[edge].from = start;
  links_[twin(edge)].from = end;
}

void Delaunay::make_triangle(Edge first, Edge second, Edge third) {
  links_[first].next = second;
  links_[second].next = third;
  links_[third].next = first;
}

[[gnu::always_inline]] inline bool Delaunay::should_flip(Edge edge) const {
  if (is_constrained(edge)) return false;
  const Point start = points_[from(edge)];
  const Point end = points_[to(edge)];
  const Point left = points_[apex(edge)];
  const Point right = points_[apex(twin(edge))];
  if (const int sign = in_circle(end, start, right, left); sign != 0) [[likely]]
    return sign > 0;
  const auto greater = [](Point a, Point b) {
    return std::max(std::pair(a.x, a.y), std::pair(b.x, b.y));
  };
  return greater(start, end) > greater(left, right);
}

/// Turns an edge anticlockwise, to be the other diagonal of its two triangles.
[[gnu::always_inline]] inline void Delaunay::flip(Edge edge) {
  const Edge from_end = next(edge);
  const Edge to_start = next(from_end);
  const Edge from_start = turned(edge);
  const Edge to_end = next(from_start);
  leaving_[from(edge)] = from_start;
  leaving_[to(edge)] = from_end;
  set_ends(edge, from(to_end), from(to_start));
  make_triangle(edge, to_start, from_start);
  make_triangle(twin(edge), to_end, from_end);
}

/// As `flip_suspects`, for suspects whose apex is a new vertex. No edge at that vertex can need a
/// flip.
void Delaunay::flip_around_apex() {
  while (!suspects_.empty()) {
    Edge edge = suspects_.back();
    suspects_.pop_back();
    while (should_flip(edge)) {
      const Edge beyond = turned(edge);
      suspects_.push_back(next(beyond));
      flip(edge);
      edge = beyond;
    }
  }
}

/// Makes the triangulation Delaunay again, given that only the suspects may be wrong.
void Delaunay::flip_suspects() {
  while (!suspects_.empty()) {
    stop_point();
    const Edge edge = suspects_.back();
    suspects_.pop_back();
    if (!should_flip(edge)) continue;
    flip(edge);
    for (const Edge half : {edge, twin(edge)})
      suspects_.insert(suspects_.end(), {next(half), next(next(half))});
  }
}

/// Triangulates the polygon that a chain makes with the segment between its ends, and returns that
/// segment. The first ids in `diagonals` become the new edges, the segment last. Since the whole
/// chain sees the segment, Graham's scan finds the ears (Toussaint and Avis 1982).
auto Delaunay::cut_ears(std::span<const Edge> chain, std::span<const Edge> diagonals) -> Edge {
  std::vector<Edge> uncut;
  auto diagonal = diagonals.begin();
  for (Edge edge : chain) {
    leaving_[from(edge)] = edge;
    while (!uncut.empty() &&
           orientation(points_[from(uncut.back())], points_[from(edge)], points_[to(edge)]) > 0) {
      set_ends(*diagonal, to(edge), from(uncut.back()));
      make_triangle(uncut.back(), edge, *diagonal);
      uncut.pop_back();
      edge = twin(*diagonal++);
    }
    uncut.push_back(edge);
  }
  NEARWAY_ASSERT(uncut.size() == 1);
  return uncut.front();
}

}  // namespace nearway
