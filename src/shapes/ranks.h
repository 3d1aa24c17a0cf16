// The nearest sample of each of the k nearest sites.
#pragma once

#include "nearway/shape_index.h"
#include "shapes/samples.h"

namespace nearway::shapes {

std::vector<std::vector<Approach>> nearest_samples(const Domain& domain, const Samples& samples,
                                                   std::span<const Point> queries, Wanted wanted,
                                                   bool shortcut, const Batch& batch);

}  // namespace nearway::shapes
