#pragma once

#include <vector>

#include "mesh/clearance/clearance.h"

namespace nearway::frontend {

/// The outline of the domain that the options make of the polygons. Empty if that has no area.
inline std::vector<Polygon> laid_out(const std::vector<Polygon>& polygons,
                                     const DomainOptions& options) {
  try {
    return outline_of(lay_out_clear(polygons, options).united.partition);
  } catch (const NoArea&) {
    return {};
  }
}

}  // namespace nearway::frontend
