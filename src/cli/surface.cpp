#include "cli/commands.h"
#include "cli/rasters.h"
#include "cli/sites.h"
#include "frontend/cell_grid.h"

namespace nearway::cli {
namespace {

/// `row_of(site)` is the row of the file that a site of the index came from.
void write_surface(Run& run, const Grid& grid, const io::PointFile& file, const auto& index,
                   auto row_of) {
  RasterJob raster(run, grid, {"distance", "site"});
  const auto write = [&](std::size_t first, std::span<const Neighbor> nearest) {
    raster.write(first, nearest.size(), [&](std::size_t i, std::span<double> bands) {
      if (nearest[i].site < 0) return false;
      bands[0] = nearest[i].distance;
      bands[1] = static_cast<double>(file.number(row_of(nearest[i].site)));
      return true;
    });
  };
  frontend::nearest_surface(frontend::nearest_in(index, run.within()), grid, write, raster.batch());
  raster.finish();
}

}  // namespace

void surface(Run& run) {
  io::PointFile file = run.read_sites(true);
  const Grid grid = build_domain_and_grid(run, file, 2);
  if (!file.shapes.empty()) {
    return write_surface(run, grid, file, index_shapes(run, file),
                         [](SiteId site) { return static_cast<std::size_t>(site); });
  }
  const Sites sites(run, file);
  sites.check(run, file);
  write_surface(run, grid, file, Index(run.domain(), sites.points, run.index_options()),
                [&](SiteId site) { return sites.row(site); });
}

}  // namespace nearway::cli
