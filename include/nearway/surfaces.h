// Values that are spread over a domain by travel inside it, so that none crosses a shore.
//
//   nearway::interpolate(bay, samples, salinities, nests);  // a salinity for each nest
//   nearway::density(lake, fixes, {}, 2000, grid,
//                    [&](std::size_t first, std::span<const double> cells) { write(first, cells);
//                    });
#pragma once

#include <cstddef>
#include <functional>
#include <limits>
#include <span>
#include <vector>

#include "nearway/domain.h"
#include "nearway/grid.h"
#include "nearway/warning.h"

namespace nearway {

/// Is given the values of a grid's cells from `first` on: some whole rows at a time, in order, on
/// the calling thread. So no more than those rows need be in memory.
using TakeCells = std::function<void(std::size_t first, std::span<const double> values)>;

struct InterpolateOptions {
  std::size_t k = 12;
  double power = 2;
  double max_distance = std::numeric_limits<double>::infinity();  ///< Inclusive.
};

/// For each point, the mean of the values of its `k` nearest sites, weighted by distance to the
/// minus `power`. On a site it is that site's value, or the mean of all that are there. It is NaN
/// outside the domain, and where no site is within reach. Throws Error if a site is outside, a
/// value is missing or not finite, or an option is unsound.
std::vector<double> interpolate(const Domain& domain, std::span<const Point> sites,
                                std::span<const double> values, std::span<const Point> points,
                                const InterpolateOptions& options = {}, const Batch& batch = {});

/// The same at the centres of a grid's cells. Progress counts cells.
void interpolate(const Domain& domain, std::span<const Point> sites, std::span<const double> values,
                 const Grid& grid, const TakeCells& take, const InterpolateOptions& options = {},
                 const Batch& batch = {});

/// At the centres of a grid's cells, the sum of the sites' Gaussian kernels of the distance, per
/// square unit. The bandwidth is their standard deviation, and they are cut at four times that.
/// Each is scaled so that its site's whole weight lies in the domain. With no weights, each is 1.
/// A cell outside the domain is NaN. Throws Error if a site is outside, a weight is negative or not
/// finite, or the bandwidth is not above 0. Progress counts up to the number of cells.
std::vector<Warning> density(const Domain& domain, std::span<const Point> sites,
                             std::span<const double> weights, double bandwidth, const Grid& grid,
                             const TakeCells& take, const Batch& batch = {});

}  // namespace nearway
