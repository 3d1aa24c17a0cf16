// The grid that a user's cell size stands for, and the nearest site of each of its cells.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>

#include "nearway/grid.h"
#include "nearway/index.h"
#include "nearway/warning.h"

namespace nearway::frontend {

/// The side of a square cell, as the user gave it.
struct CellSize {
  enum class Unit : std::uint8_t {
    kUnnamed,  ///< A bare number. It is a length, but in degrees one below 1 is taken as degrees.
    kLength,   ///< The unit of the domain's distances.
    kDegrees,
  };

  double size = 0;
  Unit unit = Unit::kUnnamed;
};

struct CellGrid {
  Grid grid;
  std::optional<Warning> guess;  ///< Set if a bare number was taken as degrees.
};

/// Square cells over a box, with their corners on multiples of their size, from the north-west.
/// Throws Error if the size is not above 0, if it is in degrees and the box is not, or if a raster
/// with that many bands would have more cells than the limit.
CellGrid cell_grid(Extent box, bool lonlat, CellSize cell, std::size_t bands,
                   const Spelling& spell);

/// The same over a domain. One that crosses the antimeridian gets longitudes beyond 180°.
CellGrid cell_grid(const Domain& domain, CellSize cell, std::size_t bands, const Spelling& spell);

/// As `TakeCells`, with the nearest site of each cell's centre. The site is -1 for a cell that is
/// outside the domain, or has no site within reach.
using TakeNearest = std::function<void(std::size_t first, std::span<const Neighbor> nearest)>;

/// Gives the nearest site of each point, or one that is -1.
using FindNearest = std::function<std::vector<Neighbor>(std::span<const Point>, const Batch&)>;

/// Searches an `Index` or a `ShapeIndex`, which must outlive the function that is returned.
FindNearest nearest_in(const auto& index, double max_distance) {
  return [&index, max_distance](std::span<const Point> points, const Batch& batch) {
    const auto answers = index.query(points, {1, max_distance}, batch);
    std::vector<Neighbor> nearest(points.size());
    for (std::size_t i = 0; i < points.size(); ++i) {
      for (const auto& found : answers[i]) nearest[i] = {found.site, found.distance};
    }
    return nearest;
  };
}

/// The nearest-site surface: `nearest_surface(nearest_in(index, within), grid, take)`. Progress
/// counts cells.
void nearest_surface(const FindNearest& find, const Grid& grid, const TakeNearest& take,
                     const Batch& batch = {});

}  // namespace nearway::frontend
