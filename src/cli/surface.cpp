#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <memory>

#include "base/limits.h"
#include "cli/commands.h"
#include "cli/sites.h"
#include "geometry/lonlat.h"
#include "io/gis/raster_writer.h"
#include "mesh/sphere/strip.h"

namespace nearway::cli {
namespace {

constexpr std::size_t kCellsAtOnce = std::size_t{1} << 20;

/// The box round the domain, without the gap that the antimeridian may leave in it.
Box box_of(const Run& run) {
  const Box box = run.extent();
  if (!run.domain().info().lonlat || box.width() <= 180) return box;
  const std::vector<Polygon> outline = run.domain().outline();
  const Box around = lonlat_surroundings(outline, {});
  return around.width() < 360 ? bounds(laid_between(outline, around.min.x, around.max.x)) : box;
}

/// Square cells, with their corners on multiples of their size.
Grid choose_grid(const Run& run, const Box& box) {
  if (!run.options().cell)
    return io::evenly_spaced(run.grid().value(), run.options().domain, "Give a --cell.", warn);
  const CellSize& cell = *run.options().cell;
  const bool lonlat = run.crs().is_lonlat();
  if (cell.is_degrees && !lonlat)
    throw Error("--cell is in degrees, but the domain is not in longitude and latitude.");
  double size = cell.length.in(run.crs());
  if (lonlat && !cell.is_degrees) {
    // No one wants cells under a metre on the sphere, and many write degrees without a unit.
    const bool is_bare_degrees = !cell.length.metres_per_unit && size < 1;
    if (is_bare_degrees)
      warn({Warning::Code::kGuess,
            {},
            fmt::format("--cell {} is taken as degrees. For metres, write {}m.", size, size)});
    if (!is_bare_degrees) size /= kEarthRadius * kDegree;
  }
  const Point corner{std::floor(box.min.x / size) * size, std::ceil(box.max.y / size) * size};
  const double columns = std::ceil((box.max.x - corner.x) / size);
  const double rows = std::ceil((corner.y - box.min.y) / size);
  if (!(2 * columns * rows <= limits::kCells)) {
    throw Error(
        fmt::format("that --cell makes {:.0f} by {:.0f} cells, and the limit is {} over both "
                    "bands. Take larger cells, or an --extent.",
                    columns, rows, with_commas(limits::kCells)));
  }
  return {static_cast<std::size_t>(columns),
          static_cast<std::size_t>(rows),
          {corner, {size, 0}, {0, -size}},
          lonlat};
}

/// Gives the nearest site of each point, by its row.
using Finder = std::function<std::vector<Neighbor>(std::span<const Point>, const Batch&)>;

Finder finder_of(const Run& run, io::PointFile& file) {
  const auto finder = [wanted = run.wanted()](auto index, auto row_of) {
    return [=](std::span<const Point> points, const Batch& batch) {
      const auto answers = index->query(points, wanted, batch);
      std::vector<Neighbor> nearest(points.size());
      for (std::size_t i = 0; i < points.size(); ++i) {
        for (const auto& found : answers[i]) nearest[i] = {row_of(found.site), found.distance};
      }
      return nearest;
    };
  };
  if (!file.shapes.empty())
    return finder(std::make_shared<ShapeIndex>(index_shapes(run, file)), std::identity());
  const auto sites = std::make_shared<Sites>(run, file);
  sites->check(run, file);
  return finder(std::make_shared<Index>(run.domain(), sites->points, run.index_options()),
                [sites](SiteId site) { return static_cast<SiteId>(sites->row(site)); });
}

}  // namespace

void surface(Run& run) {
  const Options& options = run.options();
  io::PointFile file = run.read_sites(true);
  io::check_chosen_columns(options.points, file.columns, file.name);
  if (!options.cell && !run.grid())
    throw UsageError("--cell is required, unless the domain is a raster.");
  std::optional<Grid> chosen;
  run.build_domain({&file},
                   {.grid_over = [&](Box box) { return *(chosen = choose_grid(run, box)); }});

  run.enter(Phase::kIndex);
  const Grid grid = chosen ? *chosen : choose_grid(run, box_of(run));
  const Finder find = finder_of(run, file);

  io::Output output(options.output);
  io::RasterWriter writer(output, grid, run.crs(), {"distance", "site"});
  Progress progress = run.progress("Searching", grid.size());
  for (std::size_t first = 0; first < grid.size(); first += kCellsAtOnce) {
    run.enter(Phase::kSearch);
    std::vector<Point> centres(std::min(kCellsAtOnce, grid.size() - first));
    for (std::size_t i = 0; i < centres.size(); ++i) centres[i] = grid.centre(first + i);
    const std::vector<Neighbor> nearest = find(centres, run.batch(progress, first));
    run.enter(Phase::kWrite);
    for (std::size_t i = 0; i < centres.size(); ++i) {
      const auto [row, distance] = nearest[i];
      if (row < 0) continue;
      const auto number = static_cast<double>(file.number(static_cast<std::size_t>(row)));
      writer.write(first + i, std::array{distance, number});
    }
  }
  writer.finish();
  output.commit();
}

}  // namespace nearway::cli
