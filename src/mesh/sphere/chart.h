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

  /// There is one component, unless rounding has cut the piece at a thin place.
  [[nodiscard]] virtual const IdVector<ComponentId, Component>& components() const = 0;

  /// Locates a point that is in the piece as drawn in degrees. Such a point may lie just beyond the
  /// great circle of an edge, and is then moved inside.
  [[nodiscard]] virtual Located locate(Point lonlat) const = 0;

  [[nodiscard]] virtual Point lonlat_of(Point point) const = 0;

  /// Reports a fault unless the components, and whatever locates points in them, are sound.
  virtual void check() const = 0;
};

}  // namespace nearway
