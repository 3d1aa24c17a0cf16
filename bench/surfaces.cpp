// Interpolation and density, on a grid of twice as many cells as there are queries.

#include "nearway/surfaces.h"

#include <fmt/format.h>

#include <cmath>
#include <numeric>
#include <sstream>

#include "frontend/cell_grid.h"
#include "geometry/box.h"
#include "measure.h"
#include "meters.h"
#include "outside.h"
#include "parts.h"
#include "ratio.h"
#include "workloads.h"

namespace nearway::bench {
namespace {

constexpr std::size_t kSurfaceSites = 1000;

/// Times are in seconds, on new engines.
struct Surfaces {
  Surfaces(const Workload& workload, std::size_t cells)
      : domain(workload.domain),
        sites(workload.sites.begin(), workload.sites.begin() + kSurfaceSites),
        grid(grid_of(domain, cells)) {}

  static Grid grid_of(const Domain& domain, std::size_t cells) {
    using enum frontend::CellSize::Unit;
    const Box box = bounds(domain.outline());
    const double size = std::sqrt(box.width() * box.height() / static_cast<double>(cells));
    return frontend::cell_grid(domain, {size, domain.info().lonlat ? kDegrees : kLength}, 1, {})
        .grid;
  }

  [[nodiscard]] double nearest_time() const {
    const Domain fresh = with_new_engines(domain);
    return time_per(1'000'000, [&] {
      const Index index(fresh, sites, {.threads = 1});
      frontend::nearest_surface(frontend::nearest_in(index, kInfinity), grid, [](auto, auto) {},
                                {1});
    });
  }

  [[nodiscard]] double interpolate_time(const Switches& switches = {}) const {
    std::vector<double> values(sites.size());
    std::iota(values.begin(), values.end(), 0);
    const Domain fresh = with_new_engines(domain, switches);
    return time_per(1'000'000,
                    [&] { interpolate(fresh, sites, values, grid, [](auto, auto) {}, {}, {1}); });
  }

  [[nodiscard]] double density_time(double bandwidth) const {
    const Domain fresh = with_new_engines(domain);
    return time_per(1'000'000, [&] {
      std::ignore = density(fresh, sites, {}, bandwidth, grid, [](auto, auto) {}, {1});
    });
  }

  /// How many pairs of a site and a cell's centre are within a distance, by travel. It is counted
  /// on a sample of the cells.
  [[nodiscard]] double pairs_within(double reach) const {
    constexpr std::size_t kStep = 53;
    std::vector<Point> centres;
    for (std::size_t cell = 0; cell < grid.size(); cell += kStep)
      centres.push_back(grid.centre(cell));
    const Answers answers = Index(domain, sites).query(centres, {Wanted::kAll, reach});
    std::size_t pairs = 0;
    for (std::size_t i = 0; i < answers.size(); ++i) pairs += answers[i].size();
    return static_cast<double>(kStep * pairs);
  }

  Domain domain;
  std::vector<Point> sites;
  Grid grid;
};

void measure_interpolation(std::string_view name, const Surfaces& job,
                           std::optional<double> most = {}) {
  print_ratio(
      fmt::format("interpolate, {}", name),
      in_turns([&] { return job.interpolate_time(); }, [&] { return job.nearest_time(); }, 3), "s",
      "the nearest-site surface", most);
}

void measure_density(std::string_view name, const Surfaces& job, double bandwidth,
                     std::optional<double> most = {}) {
  const double each =
      1e6 * typical([&] { return job.density_time(bandwidth); }) / job.pairs_within(4 * bandwidth);
  print_ratio(fmt::format("density, {}, {:g} km", name, bandwidth / 1000), {each, 1}, "µs",
              "1 µs for each site and cell within reach", most);
}

}  // namespace

void run_surfaces(std::size_t queries) {
  const std::size_t cells = 2 * queries;
  const Workload coasts = islands(1);
  const Surfaces aegean(coasts, cells);
  measure_interpolation("the Aegean", aegean, 10);
  Switches no_waves;
  no_waves[SpeedUp::kSiteWaves] = Use::kNever;
  print_ratio("interpolate, the Aegean",
              {aegean.interpolate_time(), aegean.interpolate_time(no_waves)}, "s", "by an index");
  for (const double bandwidth : {2000, 5000, 20'000})
    measure_density("the Aegean", aegean, bandwidth, 1);

  const Surfaces britain(spread(1), cells);
  measure_interpolation("Britain", britain);
  measure_density("Britain", britain, 5000);

  constexpr double kBandwidth = 5000;
  const std::string cell_and_bandwidth =
      fmt::format("{} {}", aegean.grid.affine()->across.x, kBandwidth);
  double peer_time = 0;
  std::istringstream(run_script("density_peer.py", "aegean", coasts, cell_and_bandwidth)) >>
      peer_time;
  print_ratio("density, the Aegean, 5 km", {aegean.density_time(kBandwidth), peer_time}, "s",
              "MCP_Geometric on the same cells");
}

}  // namespace nearway::bench
