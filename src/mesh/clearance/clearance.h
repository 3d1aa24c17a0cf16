// `DomainOptions::clearance`: the buffer of the shore is taken from the domain.
#pragma once

#include <vector>

#include "mesh/layout.h"

namespace nearway {

/// As `lay_out`, without what lies within the clearance of the shore. Throws Error for a clearance
/// that is unsound.
Layout lay_out_clear(const std::vector<Polygon>& polygons, const DomainOptions& options);

}  // namespace nearway
