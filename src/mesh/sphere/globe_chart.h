// A piece of the sphere of any size: its eight octants, glued along their borders.
#pragma once

#include <optional>
#include <vector>

#include "mesh/locator.h"
#include "mesh/sphere/chart.h"
#include "mesh/sphere/octants.h"

namespace nearway {

class GlobeChart final : public Chart {
 public:
  /// Throws NoArea if rounding flattens all of it.
  explicit GlobeChart(ByOctant<std::vector<Polygon>> piece);

  [[nodiscard]] const IdVector<ComponentId, Component>& components() const override {
    return components_;
  }
  [[nodiscard]] Located locate(Point lonlat) const override;
  [[nodiscard]] Point lonlat_of(Point point) const override;

  /// For any point. None unless it is so far inside that it is inside as drawn in degrees too.
  [[nodiscard]] std::optional<Located> locate_offshore(Point lonlat) const;

  /// For a point in the coordinates of `Octahedron`. None if it is outside.
  [[nodiscard]] std::optional<Located> locate_exactly(Point point) const;

 private:
  /// What the piece has of an octant.
  struct Sheet {
    std::optional<Locator> locator;
    /// Where the first triangle of each of its components went.
    IdVector<ComponentId, Location> firsts;
  };

  [[nodiscard]] Located glued(std::size_t octant, Point point, Location location) const;

  std::array<Sheet, Octant::kCount> sheets_;
  IdVector<ComponentId, Component> components_;
};

}  // namespace nearway
