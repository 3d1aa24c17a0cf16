// A domain whose switches a test sets, on the plane or on the sphere.
#pragma once

#include <memory>
#include <vector>

#include "api/domain_impl.h"
#include "support/reference.h"

namespace nearway::testing {

/// On the sphere, the points are the coordinates of a gnomonic chart, so that shapes stay exact.
inline Domain domain_on(const std::vector<Polygon>& polygons, Surface surface,
                        const Switches& switches = {}) {
  return Domain(
      std::make_shared<Domain::Impl>(std::make_unique<const Atlas>(polygons, DomainOptions()),
                                     surface == Surface::kSphere, switches));
}

}  // namespace nearway::testing
