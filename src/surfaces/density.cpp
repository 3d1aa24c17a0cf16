#include <fmt/format.h>

#include <cmath>

#include "api/domain_impl.h"
#include "geometry/ground.h"
#include "nearway/index.h"
#include "nearway/surfaces.h"
#include "surfaces/bands.h"

namespace nearway {

std::vector<Warning> density(const Domain& domain, std::span<const Point> sites,
                             std::span<const double> weights, double bandwidth, const Grid& grid,
                             const TakeCells& take, const Batch& batch) {
  if (!(bandwidth > 0 && bandwidth < kInfinity))
    throw Error(fmt::format("the bandwidth must be a length above 0, not {}", bandwidth));
  if (!weights.empty() && weights.size() != sites.size())
    throw Error(fmt::format("there are {} weights for {} sites", weights.size(), sites.size()));
  for (std::size_t i = 0; i < weights.size(); ++i) {
    if (!(weights[i] >= 0 && weights[i] < kInfinity)) {
      throw Error(fmt::format("the weight in position {} is {}, and must be finite and not negative",
                              i, weights[i]));
    }
  }
  if (!grid.affine()) throw Error("the grid's cells must be evenly spaced");
  const Index index(without_ellipsoid(domain), sites, {.threads = batch.threads});
  const auto kernel = [&](double distance) {
    return std::exp(-distance * distance / (2 * bandwidth * bandwidth));
  };
  const Wanted wanted{Wanted::kAll, 4 * bandwidth};
  const std::vector<surfaces::Band> bands = surfaces::bands_of(grid, 1 << 14);
  std::vector<double> masses(sites.size());
  for (const surfaces::Band band : bands) {
    const std::vector<Point> centres = surfaces::centres_of(grid, band);
    const Answers answers = index.query(centres, wanted, {batch.threads, {}, batch.poll});
    for (std::size_t i = 0; i < band.size; ++i) {
      const Point scale = Ground(centres[i], domain.info().lonlat).scale();
      const double area =
          scale.x * scale.y * std::abs(cross(grid.affine()->across, grid.affine()->down));
      for (const auto& [site, distance] : answers[i])
        masses[static_cast<std::size_t>(site)] += area * kernel(distance);
    }
  }
  for (const surfaces::Band band : bands) {
    const Answers answers =
        index.query(surfaces::centres_of(grid, band), wanted, surfaces::after(band.first, batch));
    std::vector<double> values(band.size);
    for (std::size_t i = 0; i < band.size; ++i) {
      if (!answers.inside(i)) values[i] = kNoDistance;
      for (const auto& [id, distance] : answers[i]) {
        const auto site = static_cast<std::size_t>(id);
        values[i] += (weights.empty() ? 1 : weights[site]) * kernel(distance) / masses[site];
      }
    }
    take(band.first, values);
  }
  if (std::ranges::count(masses, 0) == 0) return {};
  return {{Warning::Code::kCoarseCells, {}, "some sites reach no cell's centre."}};
}

}  // namespace nearway
