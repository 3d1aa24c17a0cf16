#include "frontend/cell_grid.h"

#include <fmt/format.h>

#include <cmath>

#include "api/domain_impl.h"
#include "base/limits.h"
#include "geometry/lonlat.h"
#include "mesh/sphere/strip.h"
#include "parsing/text.h"
#include "surfaces/bands.h"

namespace nearway::frontend {
namespace {

/// The box round the domain, without the gap that the antimeridian may leave in it.
Box box_without_gap(const Domain& domain) {
  Box box;
  for (const std::span<const Point> ring : domain.impl().atlas().outer_rings()) {
    for (const Point point : ring) box.add(point);
  }
  if (!domain.info().lonlat || box.width() <= 180) return box;
  const std::vector<Polygon> outline = domain.outline();
  const Box around = lonlat_surroundings(outline, {});
  return around.width() < 360 ? bounds(laid_between(outline, around.min.x, around.max.x)) : box;
}

}  // namespace

CellGrid cell_grid(Extent box, bool lonlat, CellSize cell, std::size_t bands,
                   const Spelling& spell) {
  double size = cell.size;
  if (!(size > 0 && size < kInfinity))
    throw Error(fmt::format("{} must be a size above 0, not {}.", spell("cell", ""), size));
  if (cell.unit == CellSize::Unit::kDegrees && !lonlat) {
    throw Error(fmt::format("{} is in degrees, but the domain is not in longitude and latitude.",
                            spell("cell", "")));
  }
  std::optional<Warning> guess;
  // No one wants cells under a metre on the sphere, and many write degrees without a unit.
  if (lonlat && cell.unit == CellSize::Unit::kUnnamed && size < 1) {
    guess = {Warning::Code::kGuess,
             {},
             fmt::format("{} is taken as degrees.", spell("cell", fmt::format("{}", size)))};
  } else if (lonlat && cell.unit != CellSize::Unit::kDegrees) {
    size /= kEarthRadius * kDegree;
  }
  const Point corner{std::floor(box.min.x / size) * size, std::ceil(box.max.y / size) * size};
  const double columns = std::ceil((box.max.x - corner.x) / size);
  const double rows = std::ceil((corner.y - box.min.y) / size);
  if (!(static_cast<double>(bands) * columns * rows <= limits::kCells)) {
    throw Error(fmt::format(
        "that {} makes {:.0f} by {:.0f} cells, and the limit is {}{}. Take larger cells, or an {}.",
        spell("cell", ""), columns, rows, with_commas(limits::kCells),
        bands == 2 ? " over both bands" : "", spell("extent", "")));
  }
  return {{static_cast<std::size_t>(columns),
           static_cast<std::size_t>(rows),
           {corner, {size, 0}, {0, -size}},
           lonlat},
          guess};
}

CellGrid cell_grid(const Domain& domain, CellSize cell, std::size_t bands, const Spelling& spell) {
  const Box box = box_without_gap(domain);
  return cell_grid({box.min, box.max}, domain.info().lonlat, cell, bands, spell);
}

void nearest_surface(const FindNearest& find, const Grid& grid, const TakeNearest& take,
                     const Batch& batch) {
  for (const surfaces::Band band : surfaces::bands_of(grid))
    take(band.first, find(surfaces::centres_of(grid, band), surfaces::after(band.first, batch)));
}

}  // namespace nearway::frontend
