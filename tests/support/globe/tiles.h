// Random worlds, as tiles of sea and of land that cover the sphere.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "support/globe/ray.h"

namespace nearway::testing {

/// Anticlockwise. Neighbours share whole sides.
template <class Tile>
struct Tiles {
  std::string name;
  std::vector<Tile> sea;  ///< Never empty.
  std::vector<Tile> land;
};

/// On the grid and within one octant, with great circles for sides.
using Facet = std::array<Ray, 3>;

/// With up to that many vertices beside the octahedron's own. Only if it `may_be_fine` are some
/// within metres of each other.
Tiles<Facet> random_facets(Random& random, int vertices, bool may_be_fine);

/// The cells of a coarse global raster, in degrees, and perhaps halves of some.
Tiles<Ring> random_cells(Random& random);

/// Sea between two parallels, which fits no chart, and land beyond them.
Tiles<Ring> random_belt(Random& random);

std::vector<Arc> coast_of(const std::vector<Facet>& sea);

/// In arcs that stay within a metre of the cells' sides.
std::vector<Arc> coast_of(const std::vector<Ring>& sea);

/// A triangle in degrees, with so many vertices that its sides stay within a metre of their great
/// circles. Triangles that share a side get the same ones. No side may pass through a pole.
Ring drawn_in_degrees(const std::array<Ray, 3>& corners);

}  // namespace nearway::testing
