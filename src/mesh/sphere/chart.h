// A connected piece of the sphere, triangulated in coordinates that suit its size.
#pragma once

#include "geometry/place.h"
#include "mesh/component.h"

namespace nearway {

class Chart {
 public:
  Chart() = default;
  Chart(const Chart&) = delete;
  Chart& operator=(const Chart&) = delete;
  virtual ~Chart() = default;

  /// One, unless rounding has cut a thin place.
  [[nodiscard]] virtual const IdVector<ComponentId, Component>& components() const = 0;

  /// For a point of the piece as it is drawn in degrees. That may lie just beyond the great circle
  /// of an edge, and is then brought in.
  [[nodiscard]] virtual Located locate(Point lonlat) const = 0;

  [[nodiscard]] virtual Point lonlat_of(Point point) const = 0;
};

}  // namespace nearway
