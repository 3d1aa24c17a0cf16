// Gaps between polygons that are too thin to be meant.
#pragma once

#include <optional>

#include "mesh/coverage.h"

namespace nearway {

/// The widest hairline, if there is one. A hairline is a place that the plain polygons leave
/// uncovered, where two shores run side by side though they are far apart along the boundary.
std::optional<Gap> find_hairline(const Overlay& overlay, const Coverage& coverage, Roles roles,
                                 bool lonlat);

}  // namespace nearway
