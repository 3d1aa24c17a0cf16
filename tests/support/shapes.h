// Outlines for tests and benchmarks. Each is some tens of units across, so that the integer
// lattice is coarse enough to force ties. scene.h combines them with random points.
#pragma once

#include <vector>

#include "nearway/geometry.h"
#include "support/random.h"

namespace nearway::testing {

/// A random tour of random points, untangled: it winds, with deep pockets and thin necks.
Ring random_polygon(Random& random, int vertices);

Ring convex_polygon(Random& random, int vertices);

Ring circle(Point centre, double radius, int vertices);

/// Spikes of random length about the origin.
Ring star(Random& random, int vertices);

/// Teeth of random length on a bar, with integer coordinates.
Ring comb(Random& random, int teeth);

/// A corridor 2 wide that winds outward from (3, 0), where its first vertex is. Every vertex of
/// the inner wall is reflex, so paths and funnels have Θ(vertices) pieces.
Ring smooth_spiral(int vertices, double turns);

/// The point of `smooth_spiral` after `turns` turns, `across` of the way from the inner wall.
Point smooth_spiral_point(double turns, double across);

/// A corridor 2 wide of straight `legs`, with integer coordinates.
Ring square_spiral(int legs);

/// A square 200 wide about the origin, parted at x = 0 by a wall with a door 80 wide.
Ring two_rooms();

/// Whether cells may meet at only a corner, so that the outline touches itself.
enum class Contacts { kNone, kAllowed };

/// The outline of a random hole-free mask of unit cells, with a vertex at every cell's corner.
Ring grid_outline(Random& random, int cells, Contacts contacts = Contacts::kNone);

/// The cells of a random square mask, with a vertex at every cell's corner. It has holes, points of
/// contact, and often several parts.
std::vector<Polygon> random_mask(Random& random, int side);

/// Puts up to that many holes in a simple ring. Those with integer corners may touch the ring and
/// each other at points, which can cut the polygon in parts.
Polygon with_islands(Random& random, Ring outline, int islands, bool on_integers);

/// A sea whose shore and islands are round, or wavy, or straight with many vertices. Specks lie
/// just off some of them.
Polygon smooth_sea(Random& random, int vertices);

/// With each edge in so many pieces. This is exact for integers and a power of two.
Ring subdivided(const Ring& ring, int pieces);

Ring without_collinear_vertices(const Ring& ring);

/// A simple ring rounded to integers, after doubling it as often as it takes to stay simple.
Ring rounded(const Ring& ring);

/// Scales, then rotates, then shifts. It rounds, so collinear points become nearly collinear.
struct Transform {
  double scale = 1;
  double angle = 0;
  Point offset = {};

  Point operator()(Point point) const;
  Ring operator()(Ring ring) const;
};

}  // namespace nearway::testing
