// `DomainOptions::ellipsoid`. The engines know only the sphere, so each route that they choose is
// measured again, stretch by stretch.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <span>
#include <utility>
#include <vector>

#include "geometry/geodesic.h"
#include "nearway/index.h"

namespace nearway {

/// The length on WGS84 of the sphere's shortest path: infinite between different parts, and NaN if
/// either point is outside.
double length_on_ellipsoid(const Domain& domain, Point from, Point to);

/// As `Domain::distance_matrix`, pair by pair.
std::vector<double> matrix_on_ellipsoid(const Domain& domain, std::span<const Point> from,
                                        std::span<const Point> to, const Batch& batch);

/// Measures the way from a query to each site that was found, which is at `end_of(site)`. Sorts
/// them anew, and returns how many are within the limit.
template <class Found>
std::size_t measure_again(const Domain& domain, Point query, std::span<Found> found, double limit,
                          auto end_of) {
  for (Found& site : found) {
    if (site.distance > 0) site.distance = length_on_ellipsoid(domain, query, end_of(site));
  }
  std::ranges::stable_sort(found, {}, &Found::distance);
  return std::ranges::upper_bound(found, limit, {}, &Found::distance) - found.begin();
}

/// The batch for a search of the sphere. With the ellipsoid, that is the first quarter of the
/// progress. The result refers to the batch.
Batch search_stage(const Domain& domain, const Batch& batch);

/// Calls `measure(i)` for each of a batch's queries, as a batch of pairs. That is the rest of the
/// progress.
void measure_each_again(const Domain& domain, std::size_t queries, const Batch& batch,
                        const std::function<void(std::size_t)>& measure);

}  // namespace nearway
