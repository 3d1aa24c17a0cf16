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
  /// Throws NoArea if rounding flattens the whole piece.
  explicit GlobeChart(ByOctant<std::vector<Polygon>> piece);

  [[nodiscard]] const IdVector<ComponentId, Component>& components() const override {
    return components_;
  }
  [[nodiscard]] Located locate(Point lonlat) const override;
  [[nodiscard]] Point lonlat_of(Point point) const override;
  void check() const override;

  /// Locates any point that is so far inside that it is also inside as drawn in degrees. None for
  /// any other.
  [[nodiscard]] std::optional<Located> locate_offshore(Point lonlat) const;

  /// The place of a ray of `Octahedron`, or if the ray is outside, the nearest place inside.
  [[nodiscard]] Located nearest(Vector3 ray) const;

 private:
  /// The part of the piece that lies in one octant.
  struct Sheet {
    std::optional<Locator> locator;
    /// For each component of the sheet, where its first triangle is in the glued mesh.
    IdVector<ComponentId, Location> firsts;
  };

  [[nodiscard]] Located glued(std::size_t octant, Point point, Location location) const;

  std::array<Sheet, Octant::kCount> sheets_;
  IdVector<ComponentId, Component> components_;
};

}  // namespace nearway
