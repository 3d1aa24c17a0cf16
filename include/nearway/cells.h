// The geodesic Voronoi diagram as polygons: for each site, the places to which it is nearest.
//
//   const nearway::Index ports(sea, harbours);
//   for (const nearway::Cell& cell : nearway::find_cells(ports, {.within = 50e3}).cells)
//     draw(cell.site, cell.polygons);
#pragma once

#include <limits>
#include <optional>
#include <vector>

#include "nearway/index.h"

namespace nearway {

struct CellOptions {
  /// Each cell is cut to what is at most this far from its site.
  double within = std::numeric_limits<double>::infinity();

  /// How far a drawn border may stray from the true curve. By default it is the largest power of
  /// ten that is at most a millionth of the domain's size, and a ten-thousandth of `within`.
  std::optional<double> tolerance = {};
};

struct Cell {
  SiteId site = -1;
  /// The polygons are valid as GIS programs define it, with the inside on the left of each ring.
  /// There are none for a site that no query finds, because another is at the same point, or within
  /// a billionth of the domain's size.
  std::vector<Polygon> polygons;
  double area = 0;
};

struct Cells {
  std::vector<Cell> cells;  ///< One for each live site, in the order of their ids.
  double tolerance = 0;     ///< The tolerance that was given or chosen.
};

/// Neighbouring cells share their vertices, and together they fill each part of `Domain::outline`
/// that has a site. A region where sites tie goes to the one that the index names for a point in
/// it. Progress stays at 0, but may stop the work. Throws Error if `within` is negative or NaN, or
/// if the tolerance is finer than the coordinates allow or needs more than 20 million vertices.
Cells find_cells(const Index& index, const CellOptions& options = {}, const Batch& batch = {});

}  // namespace nearway
