#include <fmt/format.h>

#include "cli/commands.h"
#include "cli/rasters.h"
#include "cli/sites.h"
#include "surfaces/kernel.h"

namespace nearway::cli {
namespace {

/// `weights` has one for each row, or none.
void write_density(Run& run, io::PointFile& file, std::span<const double> weights) {
  const Length bandwidth = *run.options().bandwidth;
  const Grid grid = build_domain_and_grid(
      run, file, 1, Length{surfaces::kKernelReach * bandwidth.value, bandwidth.metres_per_unit});
  const Sites sites(run, file);
  sites.check_spread(run, file);
  const std::vector<double> own = weights.empty() ? std::vector<double>() : sites.gather(weights);
  RasterJob raster(run, grid, {"density"});
  const std::vector<Warning> warnings =
      density(run.domain(), sites.points, own, bandwidth.in(run.crs()), grid, raster.take(),
              raster.batch());
  raster.finish();
  for (const Warning& warning : warnings) warn({warning.code, file.name, warning.message});
}

}  // namespace

void kernel_density(Run& run) {
  const Options& options = run.options();
  if (options.bandwidth->value == 0) throw UsageError("--bandwidth must be above 0.");
  if (options.weight.empty()) {
    io::PointFile file = run.read_sites(false);
    return write_density(run, file, {});
  }
  ValuedFile file(run, options.weight);
  for (std::size_t row = 0; row < file.size(); ++row) {
    if (!(file.values[row] < 0)) continue;
    throw Error(fmt::format("{}: the weight of {} is {}, but none may be negative.", file.name,
                            in_quotes(file.ids[row]), file.values[row]));
  }
  write_density(run, file, file.values);
}

}  // namespace nearway::cli
