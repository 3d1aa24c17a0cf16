// A kernel is scaled by its *mass*: its sum over the cells in the domain, times their areas. So one
// pass over the cells finds the masses, and a second the densities. The first band comes last in
// the one and first in the other, so there the same waves serve both.
#include <fmt/format.h>

#include <cmath>

#include "nearway/surfaces.h"
#include "parsing/text.h"
#include "surfaces/kernel.h"
#include "surfaces/lattice.h"
#include "surfaces/sources.h"

namespace nearway {
namespace surfaces {
namespace {

/// Cells of more bandwidths than this are too coarse. At 2, which a user may choose exactly, an
/// unscaled kernel's sum over them errs by up to 3%.
constexpr double kCoarseCell = 2.001;

void check_density(std::size_t sites, std::span<const double> weights, double bandwidth) {
  if (!(bandwidth > 0 && bandwidth < kInfinity))
    throw Error(fmt::format("the bandwidth must be a length above 0, not {}", bandwidth));
  if (!weights.empty() && weights.size() != sites)
    throw Error(fmt::format("there are {} weights for {} sites", weights.size(), sites));
  for (std::size_t i = 0; i < weights.size(); ++i) {
    if (weights[i] >= 0 && weights[i] < kInfinity) continue;
    throw Error(fmt::format("the weight in position {} is {}, but must be finite and not negative",
                            i, weights[i]));
  }
}

class Kernels {
  /// A visitor of pairs that adds to the masses.
  auto weigher(std::span<const double> areas) {
    return [this, areas](std::size_t source, std::size_t cell, double distance) {
      kernels_[source].mass += areas[cell] * height(distance);
    };
  }

 public:
  Kernels(const Sources& sources, std::span<const double> weights, std::size_t sites, double bandwidth)
      : sources_(sources), bandwidth_(bandwidth), kernels_(sources.size()) {
    for (std::size_t site = 0; site < sites; ++site) {
      const double weight = weights.empty() ? 1 : weights[site];
      kernels_[sources.source_of(site)].weight += weight;
      kernels_[sources.source_of(site)].sites += weight > 0 ? 1 : 0;
    }
  }

  void add_to_masses(const Probes& cells, std::span<const double> areas, Meter& meter,
                     double share) {
    cells.for_each_pair(meter, share, weigher(areas));
  }

  /// The masses must be complete, or with `is_unweighed` lack only these cells.
  std::vector<double> densities(const Probes& cells, std::span<const double> areas,
                                bool is_unweighed, Meter& meter, double share) {
    std::vector<double> sums(areas.size());
    const auto spread = [&](std::size_t source, std::size_t cell, double distance) {
      sums[cell] += kernels_[source].weight / kernels_[source].mass * height(distance);
    };
    if (is_unweighed) {
      cells.for_each_pair(meter, share, weigher(areas), spread);
    } else {
      cells.for_each_pair(meter, share, spread);
    }
    for (std::size_t cell = 0; cell < sums.size(); ++cell) {
      if (sums[cell] > 0) largest_area_ = std::max(largest_area_, areas[cell]);
      if (!cells.is_inside(cell)) sums[cell] = kNoDistance;
    }
    return sums;
  }

  [[nodiscard]] std::vector<Warning> warnings(const Lattice& lattice) const {
    Kernel lost;
    double all = 0;
    for (std::size_t i = 0; i < kernels_.size(); ++i) {
      all += kernels_[i].weight;
      if (kernels_[i].mass > 0 || !lattice.is_over(sources_.points()[i])) continue;
      lost.weight += kernels_[i].weight;
      lost.sites += kernels_[i].sites;
    }
    std::string fault;
    if (lost.sites > 0) {
      fault = fmt::format(
          "the raster lacks {}, with {:.3g}% of the weight, since no cell's centre is within {} "
          "bandwidths by travel",
          counted(lost.sites, "site"), 100 * lost.weight / all, kKernelReach);
    } else if (std::sqrt(largest_area_) > kCoarseCell * bandwidth_) {
      fault = "the cells are over twice as wide as the bandwidth, so they hide the kernels' shape";
    } else {
      return {};
    }
    return {
        {Warning::Code::kCoarseCells, {}, fault + ". Take smaller cells, or a larger bandwidth."}};
  }

 private:
  struct Kernel {
    double weight = 0;
    double mass = 0;
    std::size_t sites = 0;  ///< Those that have any weight.
  };

  [[nodiscard]] double height(double distance) const { return gaussian(distance / bandwidth_); }

  const Sources& sources_;
  double bandwidth_;
  std::vector<Kernel> kernels_;
  double largest_area_ = 0;  ///< Of the cells that have any density.
};

}  // namespace
}  // namespace surfaces

std::vector<Warning> density(const Domain& domain, std::span<const Point> sites,
                             std::span<const double> weights, double bandwidth, const Grid& grid,
                             const TakeCells& take, const Batch& batch) {
  using namespace surfaces;
  check_density(sites.size(), weights, bandwidth);
  Meter meter(batch, grid.size());
  const Domain on_sphere = without_ellipsoid(domain);
  Sources sources(on_sphere, sites, kKernelReach * bandwidth);
  if (grid.size() == 0) return {};
  const Lattice lattice(grid, domain, sources.points(), kKernelReach * bandwidth);
  Kernels kernels(sources, weights, sites.size(), bandwidth);

  const std::vector<Lattice::Block> margin = lattice.margin();
  const std::vector<Band> bands = bands_of(grid.columns(), grid.rows());
  std::size_t work = 2 * grid.size() - bands[0].size;
  for (const Lattice::Block& block : margin) work += block.size();

  for (const Lattice::Block& block : margin) {
    kernels.add_to_masses({sources, lattice.centres(block)}, lattice.areas(block), meter,
                          share_of(block.size(), work));
  }
  for (const Band band : std::span(bands).subspan(1)) {
    kernels.add_to_masses({sources, centres_of(grid, band)}, lattice.areas(lattice.block_of(band)),
                          meter, share_of(band.size, work));
  }
  for (const Band band : bands) {
    take(band.first,
         kernels.densities({sources, centres_of(grid, band)}, lattice.areas(lattice.block_of(band)),
                           band.first == 0, meter, share_of(band.size, work)));
  }
  meter.finish();
  return kernels.warnings(lattice);
}

}  // namespace nearway
