// The nearest site of a k-d tree's bucket, in a straight line. Most queries end here.
#pragma once

#include <cstddef>
#include <span>

#include "search/site.h"

namespace nearway {

inline constexpr std::size_t kLargestBucket = 16;

struct NearbySite {
  const Site* site;
  double distance;  ///< The squared chord from the query.

  friend bool operator==(const NearbySite&, const NearbySite&) = default;
};

/// The bucket's site that is nearest to `target`, or of sites that tie, the first. The bucket must
/// have from 1 to `kLargestBucket` sites. Where the processor has AVX2, this measures four at a
/// time, and gives to the last bit what `nearest_one_by_one` does.
template <class Metric>
NearbySite nearest_in_bucket(std::span<const Site> bucket, const typename Metric::Vector& target);

template <class Metric>
NearbySite nearest_one_by_one(std::span<const Site> bucket, const typename Metric::Vector& target);

}  // namespace nearway
