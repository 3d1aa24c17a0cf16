// The `max_distance` of a search, with room for rounding.
//
// Each method adds up a path's length in its own order, so a site that one finds at some distance
// may be a rounding farther to the next. Every search therefore looks a margin beyond the limit,
// and reports a site in that margin as lying at the limit. With the ellipsoid the margin is much
// wider, and `measure_again` drops the sites that prove too far.
#pragma once

#include <algorithm>
#include <cmath>
#include <span>

#include "api/domain_impl.h"
#include "geometry/geodesic.h"
#include "holes/rounding.h"
#include "nearway/index.h"

namespace nearway {

/// What the engines are asked for, in place of what the caller wants.
inline Wanted with_margin(Wanted wanted, const Domain& domain) {
  const double limit = wanted.max_distance;
  if (limit == 0 || std::isinf(limit)) return wanted;  // No method rounds these.
  if (domain.is_on_ellipsoid()) return {wanted.k, kSphereOverEllipsoid * limit};
  // A search may settle for a path that ties with the shortest, which covers the error of a sum. On
  // the sphere, each straight distance also errs by a share of the radius, however short it is.
  const double scale = domain.impl().scale();
  const double error = limit - Margins{scale}.to_beat(limit) +
                       (domain.info().lonlat ? rounding::kArcBound * scale : 0);
  // The limit may be one method's length that erred down, and the next may err up.
  return {wanted.k, limit + 2 * error};
}

/// Reports the sites that were found in the margin as lying at the limit.
inline void hold_to_limit(std::span<Neighbor> found, double limit) {
  if (std::isinf(limit)) return;
  for (Neighbor& neighbor : found) {
    if (neighbor.site >= 0) neighbor.distance = std::min(neighbor.distance, limit);
  }
}

}  // namespace nearway
