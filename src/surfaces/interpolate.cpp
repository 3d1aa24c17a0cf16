#include <fmt/format.h>

#include <cmath>

#include "api/answers.h"
#include "nearway/surfaces.h"
#include "surfaces/bands.h"

namespace nearway {
namespace {

void check_interpolation(std::span<const Point> sites, std::span<const double> values,
                         const InterpolateOptions& options) {
  check(Wanted{options.k, options.max_distance});
  if (!(options.power >= 0 && options.power < kInfinity))
    throw Error(fmt::format("the power must be a number, and not negative, not {}", options.power));
  if (values.size() != sites.size())
    throw Error(fmt::format("there are {} values for {} sites", values.size(), sites.size()));
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (!std::isfinite(values[i]))
      throw Error(fmt::format("the value in position {} is {}, and must be finite", i, values[i]));
  }
}

std::vector<double> means_at(const Index& index, std::span<const double> values,
                             std::span<const Point> points, const InterpolateOptions& options,
                             const Batch& batch) {
  const Answers answers = index.query(points, {options.k, options.max_distance}, batch);
  std::vector<double> means(points.size(), kNoDistance);
  for (std::size_t i = 0; i < points.size(); ++i) {
    double sum = 0;
    double weights = 0;
    for (const auto& [site, distance] : answers[i]) {
      const double nearest = answers[i][0].distance;
      if (nearest == 0 && distance > 0) break;
      const double weight = distance == nearest ? 1 : std::pow(nearest / distance, options.power);
      sum += weight * values[static_cast<std::size_t>(site)];
      weights += weight;
    }
    if (weights > 0) means[i] = sum / weights;
  }
  return means;
}

}  // namespace

std::vector<double> interpolate(const Domain& domain, std::span<const Point> sites,
                                std::span<const double> values, std::span<const Point> points,
                                const InterpolateOptions& options, const Batch& batch) {
  check_interpolation(sites, values, options);
  const Index index(without_ellipsoid(domain), sites, {.threads = batch.threads});
  return means_at(index, values, points, options, batch);
}

void interpolate(const Domain& domain, std::span<const Point> sites, std::span<const double> values,
                 const Grid& grid, const TakeCells& take, const InterpolateOptions& options,
                 const Batch& batch) {
  check_interpolation(sites, values, options);
  const Index index(without_ellipsoid(domain), sites, {.threads = batch.threads});
  for (const surfaces::Band band : surfaces::bands_of(grid)) {
    take(band.first, means_at(index, values, surfaces::centres_of(grid, band), options,
                              surfaces::after(band.first, batch)));
  }
}

}  // namespace nearway
