#include "support/shapes.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <set>
#include <utility>
#include <vector>

#include "support/exact.h"
#include "support/visibility.h"

namespace nearway::testing {
namespace {

constexpr double kFullTurn = 2 * std::numbers::pi;

Point polar(double radius, double turns) {
  return {radius * std::cos(kFullTurn * turns), radius * std::sin(kFullTurn * turns)};
}

/// Removes each crossing that it meets, which shortens the tour. False if there was none.
bool untangle(Ring& tour) {
  bool changed = false;
  for (auto i = tour.begin(); i + 1 != tour.end(); ++i) {
    for (auto j = i + 2; j != tour.end(); ++j) {
      if (!segments_cross(i[0], i[1], j[0], j + 1 == tour.end() ? tour.front() : j[1])) continue;
      std::reverse(i + 1, j + 1);
      changed = true;
    }
  }
  return changed;
}

using Cell = std::pair<int, int>;
using Mask = std::set<Cell>;

/// The eight neighbours, counterclockwise from the east. The even ones share a side.
constexpr std::array<Cell, 8> kAround{
    {{1, 0}, {1, 1}, {0, 1}, {-1, 1}, {-1, 0}, {-1, -1}, {0, -1}, {1, -1}}};

Cell neighbor(Cell cell, std::size_t direction) {
  const auto [dx, dy] = kAround[direction % 8];
  return {cell.first + dx, cell.second + dy};
}

/// A cell closes no loop if the neighbours that share its sides form one run around it.
bool can_add(const Mask& mask, Cell cell, Contacts contacts) {
  int runs = 0;
  for (std::size_t direction = 0; direction < 8; direction += 2) {
    const bool side = mask.contains(neighbor(cell, direction));
    const bool corner = mask.contains(neighbor(cell, direction + 1));
    const bool next_side = mask.contains(neighbor(cell, direction + 2));
    if (contacts == Contacts::kNone && corner && !side && !next_side) return false;
    if (side && !(corner && next_side)) ++runs;
  }
  return runs == 1 && !mask.contains(cell);
}

/// A side of a cell that has no neighbour there.
using Wall = std::pair<Cell, std::size_t>;
constexpr std::size_t kWest = 4;

/// Walks round a mask with a hand on the wall, and notes the walls that it passes.
Ring trace(const Mask& mask, const Wall& first, std::set<Wall>& passed) {
  Ring ring;
  auto [cell, wall] = first;
  do {
    passed.emplace(cell, wall);
    const auto [dx, dy] = kAround[wall + 1];
    ring.push_back({cell.first + (dx + 1) / 2.0, cell.second + (dy + 1) / 2.0});
    if (!mask.contains(neighbor(cell, wall + 2))) {
      wall = (wall + 2) % 8;
    } else if (!mask.contains(neighbor(cell, wall + 1))) {
      cell = neighbor(cell, wall + 2);
    } else {
      cell = neighbor(cell, wall + 1);
      wall = (wall + 6) % 8;
    }
  } while (Wall(cell, wall) != first);
  return ring;
}

/// Takes a cell, and all that its sides join it to, out of a mask.
Mask take_part(Mask& mask) {
  Mask part;
  for (std::vector<Cell> stack{*mask.begin()}; !stack.empty();) {
    const Cell cell = stack.back();
    stack.pop_back();
    if (mask.erase(cell) == 0) continue;
    part.insert(cell);
    for (std::size_t side = 0; side < 8; side += 2) stack.push_back(neighbor(cell, side));
  }
  return part;
}

/// Whether the inside of a triangle is inside the polygon, and they share no more than points.
bool has_room(const Polygon& polygon, const Ring& triangle) {
  const Visibility visibility({polygon});
  const auto is_in_triangle = [&](Point p, int least) {
    return turn(triangle[0], triangle[1], p) >= least &&
           turn(triangle[1], triangle[2], p) >= least && turn(triangle[2], triangle[0], p) >= least;
  };
  for (const Wedge& corner : visibility.corners()) {
    if (is_in_triangle(corner.apex, 1)) return false;
    if (is_in_triangle(corner.apex, 0) && is_in_triangle(corner.first, 0)) return false;
  }
  for (std::size_t i = 0; i < 3; ++i) {
    const Point a = triangle[i];
    const Point b = triangle[(i + 1) % 3];
    const auto from = visibility.wedges_at(a);
    const auto to = visibility.wedges_at(b);
    if (from.size() != 1 || to.size() != 1 || !visibility.sees(from[0], to[0])) return false;
    for (const Wedge& corner : visibility.corners()) {
      if (turn(a, b, corner.apex) == 0 && turn(a, b, corner.first) == 0) return false;
    }
  }
  return true;
}

/// About the origin, and from `0.6 * radius` to `radius` away from it.
Ring smooth_ring(Random& random, double radius, int vertices) {
  Ring ring;
  if (random.chance(0.3)) {
    const int sides = random.integer(5, 7);
    for (int i = 0; i < sides; ++i)
      ring.push_back(polar(radius, (i + random.uniform(0, 0.3)) / sides));
    return subdivided(ring, 1 + vertices / sides);
  }
  const double depth = random.chance(0.5) ? 0 : random.uniform(0, 0.2);
  const int waves = random.integer(2, 4);
  const double jitter = random.chance(0.5) ? 0 : 0.9;
  for (int i = 0; i < vertices; ++i) {
    const double turns = (i + jitter * random.uniform(0, 1)) / vertices;
    ring.push_back(polar(radius * (1 - depth * (1 + std::sin(kFullTurn * waves * turns))), turns));
  }
  return ring;
}

}  // namespace

Ring random_polygon(Random& random, int vertices) {
  Ring tour(vertices);
  for (Point& point : tour) point = {random.uniform(0, 20), random.uniform(0, 20)};
  while (untangle(tour)) {
  }
  return tour;
}

Ring convex_polygon(Random& random, int vertices) {
  const double squeeze = random.chance(0.5) ? 1 : random.uniform(0.05, 1);
  Ring ring;
  for (int i = 0; i < vertices; ++i) {
    const Point point = polar(10, (i + random.uniform(0, 0.9)) / vertices);
    ring.push_back({point.x, squeeze * point.y});
  }
  return ring;
}

Ring circle(Point centre, double radius, int vertices) {
  Ring ring;
  for (double i = 0; i < vertices; ++i) ring.push_back(polar(radius, i / vertices));
  return Transform{.offset = centre}(ring);
}

Ring star(Random& random, int vertices) {
  Ring ring;
  for (int i = 0; i < vertices; ++i) {
    const double radius = i % 2 == 0 ? random.uniform(6, 15) : random.uniform(1, 5);
    ring.push_back(polar(radius, static_cast<double>(i) / vertices));
  }
  return ring;
}

Ring comb(Random& random, int teeth) {
  Ring ring{{0, 0}};
  double x = 0;
  for (int i = 0; i < teeth; ++i) {
    const double tip = random.integer(3, 12);
    const double end = x + random.integer(1, 2);
    if (i > 0) ring.push_back({x, 2});
    ring.insert(ring.end(), {{x, tip}, {end, tip}, {end, i + 1 < teeth ? 2.0 : 0.0}});
    x = end + 1;
  }
  return ring;
}

Point smooth_spiral_point(double turns, double across) {
  return polar(3 + 3 * turns + 2 * across, turns);
}

Ring smooth_spiral(int vertices, double turns) {
  const int steps = vertices / 2 - 1;
  Ring ring;
  for (int i = 0; i <= steps; ++i) ring.push_back(smooth_spiral_point(turns * i / steps, 0));
  for (int i = steps; i >= 0; --i) ring.push_back(smooth_spiral_point(turns * i / steps, 1));
  return ring;
}

Ring two_rooms() {
  return {{-100, -100}, {0, -100}, {0, -40}, {1, -40}, {1, -100}, {100, -100},
          {100, 100},   {1, 100},  {1, 40},  {0, 40},  {0, 100},  {-100, 100}};
}

Ring square_spiral(int legs) {
  Ring left{{0, 1}};
  Ring right{{0, -1}};
  Point centre;
  Point heading{1, 0};
  for (int leg = 0; leg < legs; ++leg) {
    const int length = 3 * (leg / 2 + 1);
    centre = {centre.x + length * heading.x, centre.y + length * heading.y};
    const Point next{-heading.y, heading.x};
    const Point mitre{next.x - heading.x, next.y - heading.y};
    left.push_back({centre.x + mitre.x, centre.y + mitre.y});
    right.push_back({centre.x - mitre.x, centre.y - mitre.y});
    heading = next;
  }
  left.insert(left.end(), right.rbegin(), right.rend());
  return left;
}

Ring grid_outline(Random& random, int cells, Contacts contacts) {
  // Growing from the newest cells makes corridors, and from any cell makes blobs.
  const double wander = random.uniform(0.5, 0.98);
  std::vector<Cell> grown{{0, 0}};
  Mask mask{{0, 0}};
  while (std::ssize(grown) < cells) {
    const Cell parent = random.chance(wander) ? grown.back() : random.pick(grown);
    const Cell cell = neighbor(parent, 2 * random.index(4));
    if (!can_add(mask, cell, contacts)) continue;
    mask.insert(cell);
    grown.push_back(cell);
  }
  std::set<Wall> passed;
  return trace(mask, {*mask.begin(), kWest}, passed);
}

std::vector<Polygon> random_mask(Random& random, int side) {
  const double share = random.uniform(0.6, 0.92);
  Mask mask{{0, 0}};
  for (int i = 0; i < side * side; ++i) {
    if (random.chance(share)) mask.emplace(i % side, i / side);
  }
  std::vector<Polygon> polygons;
  while (!mask.empty()) {
    const Mask part = take_part(mask);
    std::set<Wall> passed;
    polygons.push_back({trace(part, {*part.begin(), kWest}, passed)});
    for (const Cell& cell : part) {
      if (part.contains(neighbor(cell, kWest)) || passed.contains({cell, kWest})) continue;
      polygons.back().holes.push_back(trace(part, {cell, kWest}, passed));
    }
  }
  return polygons;
}

Polygon with_islands(Random& random, Ring outline, int islands, bool on_integers) {
  const auto [low, high] = Bounds::of(outline);
  Polygon polygon{std::move(outline)};
  for (int tries = 0; tries < 10 * islands && std::ssize(polygon.holes) < islands; ++tries) {
    const Point centre{random.uniform(low.x, high.x), random.uniform(low.y, high.y)};
    const double size = random.uniform(0.02, 0.25) * (high.x - low.x + high.y - low.y) / 2;
    Ring triangle(3);
    for (Point& corner : triangle) {
      corner = {centre.x + random.uniform(-size, size), centre.y + random.uniform(-size, size)};
      if (on_integers) corner = {std::round(corner.x), std::round(corner.y)};
    }
    const int direction = turn(triangle[0], triangle[1], triangle[2]);
    if (direction < 0) std::ranges::reverse(triangle);
    if (direction != 0 && has_room(polygon, triangle)) polygon.holes.push_back(triangle);
  }
  return polygon;
}

Polygon smooth_sea(Random& random, int vertices) {
  const int islands = random.integer(1, 3);
  const int each = std::max(12, vertices / (islands + 1));
  Polygon sea{smooth_ring(random, 20, each)};
  for (int i = 0; i < islands; ++i) {
    const Transform place{.angle = random.uniform(0, 7), .offset = polar(5.5, i / 3.0)};
    sea.holes.push_back(place(smooth_ring(random, random.uniform(2, 4.7), each)));
  }
  for (int specks = random.integer(-3, 6); specks > 0; --specks) {
    const Point near = random.pick(random.chance(0.2) ? sea.outer : random.pick(sea.holes));
    const double size = std::pow(10, random.uniform(-3, -0.5));
    const Point off = polar(2 * size, random.uniform(0, 1));
    const Transform place{.scale = size, .offset = {near.x + off.x, near.y + off.y}};
    const Ring speck = place({polar(1, 0), polar(1, 0.3), polar(1, 0.6)});
    if (has_room(sea, speck))
      sea.holes.push_back(random.chance(0.3) ? place(circle({}, 0.25, 28)) : speck);
  }
  return sea;
}

Ring subdivided(const Ring& ring, int pieces) {
  Ring fine;
  for (Point from = ring.back(); const Point to : ring) {
    for (double i = 1; i <= pieces; ++i)
      fine.push_back(
          {from.x + (to.x - from.x) * i / pieces, from.y + (to.y - from.y) * i / pieces});
    from = to;
  }
  return fine;
}

Ring without_collinear_vertices(const Ring& ring) {
  const std::size_t size = ring.size();
  Ring kept;
  for (std::size_t i = 0; i < size; ++i) {
    if (turn(ring[(i + size - 1) % size], ring[i], ring[(i + 1) % size]) != 0) {
      kept.push_back(ring[i]);
    }
  }
  return kept;
}

Ring rounded(const Ring& ring) {
  for (int doublings = 0; doublings < 50; ++doublings) {
    Ring result = Transform{.scale = std::exp2(doublings)}(ring);
    for (Point& point : result) point = {std::round(point.x), std::round(point.y)};
    if (is_simple(result)) return result;
  }
  return ring;
}

Point Transform::operator()(Point point) const {
  const double along = scale * std::cos(angle);
  const double across = scale * std::sin(angle);
  return {offset.x + (along * point.x - across * point.y),
          offset.y + (across * point.x + along * point.y)};
}

Ring Transform::operator()(Ring ring) const {
  for (Point& point : ring) point = (*this)(point);
  return ring;
}

}  // namespace nearway::testing
