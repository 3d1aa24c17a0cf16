#pragma once

#include <optional>
#include <span>

#include "nearway/domain.h"
#include "nearway/warning.h"

namespace nearway::surfaces {

/// A warning if some sites are so near the edge of a given extent that it holds in much of their
/// kernels' weight, as a shore would. The sites must be inside.
std::optional<Warning> check_extent_edge(const Domain& domain, std::span<const Point> sites,
                                         double bandwidth, unsigned threads);

}  // namespace nearway::surfaces
