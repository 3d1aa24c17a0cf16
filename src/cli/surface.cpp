#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "cli/commands.h"
#include "cli/sites.h"
#include "geometry/limits.h"
#include "geometry/lonlat.h"
#include "io/raster.h"
#include "mesh/strip.h"

namespace nearway::cli {
namespace {

constexpr std::size_t kCellsAtOnce = std::size_t{1} << 20;

/// Of the domain, without the gap that the antimeridian may leave in it.
Box box_of(const Run& run) {
  const Box box = run.extent();
  if (!run.domain().info().lonlat || box.width() <= 180) return box;
  const std::vector<Polygon> outline = run.domain().outline();
  const Box around = lonlat_surroundings(outline, {});
  return around.width() < 360 ? bounds(laid_between(outline, around.min.x, around.max.x)) : box;
}

/// Square cells, with their corners on multiples of their size.
Grid choose_grid(const Run& run) {
  if (!run.options().cell) {
    if (run.grid()) return *run.grid();
    throw UsageError("--cell is required, unless the domain is a raster.");
  }
  const Box box = box_of(run);
  const CellSize& cell = *run.options().cell;
  const bool lonlat = run.domain().info().lonlat;
  if (cell.is_degrees && !lonlat)
    throw Error("--cell is in degrees, but the domain is not in longitude and latitude.");
  double size = cell.length.in(run.crs());
  if (lonlat && !cell.is_degrees) {
    // No one wants cells under a metre on the sphere, and many write degrees without a unit.
    const bool is_bare_degrees = !cell.length.metres_per_unit && size < 1;
    if (is_bare_degrees)
      tell(fmt::format("--cell {} is taken as degrees. For metres, write {}m.", size, size));
    if (!is_bare_degrees) size /= kEarthRadius * kDegree;
  }
  const Point corner{std::floor(box.min.x / size) * size, std::ceil(box.max.y / size) * size};
  const double columns = std::ceil((box.max.x - corner.x) / size);
  const double rows = std::ceil((corner.y - box.min.y) / size);
  if (!(2 * columns * rows <= limits::kCells)) {
    throw Error(
        fmt::format("that --cell makes {:.0f} by {:.0f} cells, and the limit is {} over both "
                    "bands. Take larger cells, or an --extent.",
                    columns, rows, io::with_commas(limits::kCells)));
  }
  return {static_cast<std::size_t>(columns),
          static_cast<std::size_t>(rows),
          corner,
          {size, 0},
          {0, -size}};
}

}  // namespace

void surface(Run& run) {
  const Options& options = run.options();
  io::PointFile file = io::read_points(options.tables[0], options.points);
  io::check_chosen_columns(options.points, file.columns, file.name);
  run.build_domain({&file});

  run.enter(Phase::kIndex);
  const Grid grid = choose_grid(run);
  const Sites sites(run, file);
  if (sites.points.empty())
    tell(file.name + ": there are no sites in the domain, so no cell has data.");
  const Index index(run.domain(), sites.points, run.index_options());
  const Wanted wanted{.max_distance = options.within ? options.within->in(run.crs()) : kInfinity};

  io::Output output(options.output);
  io::RasterWriter writer(output, grid, run.crs(), {"distance", "site"});
  Progress progress = run.progress("Searching", grid.size());
  for (std::size_t first = 0; first < grid.size(); first += kCellsAtOnce) {
    run.enter(Phase::kSearch);
    std::vector<Point> centres(std::min(kCellsAtOnce, grid.size() - first));
    for (std::size_t i = 0; i < centres.size(); ++i) centres[i] = grid.centre(first + i);
    const Answers answers = index.query(centres, wanted, run.batch(progress, first));
    run.enter(Phase::kWrite);
    for (std::size_t i = 0; i < centres.size(); ++i) {
      for (const auto& [site, distance] : answers[i]) {
        writer.write(first + i, std::array{distance, static_cast<double>(sites.row(site) + 1)});
      }
    }
  }
  writer.finish();
  output.commit();
}

}  // namespace nearway::cli
