#include "frontend/cell_grid.h"

#include <fmt/format.h>

#include <cmath>

#include "base/limits.h"
#include "geometry/lonlat.h"
#include "parsing/text.h"
#include "surfaces/lattice.h"

namespace nearway::frontend {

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
  const Box box = surfaces::box_without_gap(domain);
  return cell_grid({box.min, box.max}, domain.info().lonlat, cell, bands, spell);
}

void nearest_surface(const FindNearest& find, const Grid& grid, const TakeNearest& take,
                     const Batch& batch) {
  for (const surfaces::Band band : surfaces::bands_of(grid.columns(), grid.rows())) {
    Batch own = batch;
    if (batch.progress) own.progress = [&](std::size_t done) { batch.progress(band.first + done); };
    take(band.first, find(surfaces::centres_of(grid, band), own));
  }
}

}  // namespace nearway::frontend
