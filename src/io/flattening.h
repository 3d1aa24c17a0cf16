// Longitude and latitude as they are drawn and written.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "io/canvas.h"
#include "io/crs.h"
#include "nearway/domain.h"

namespace nearway::io {

/// The shortest path as a line for other programs, which draw straight in degrees: so great circles
/// come in short steps. Empty if there is none.
Line route_line(const Domain& domain, Point from, Point to);

/// Carries a domain's coordinates onto a map, in the unit of its distances. Projected ones stay as
/// they are. Degrees become equirectangular, or azimuthal round a pole.
class Flattening {
 public:
  Flattening(const Domain& domain, const Crs& crs);

  [[nodiscard]] const std::vector<Polygon>& land() const { return land_; }

  /// For the map's small print. Empty if the CRS is not known.
  [[nodiscard]] const std::string& description() const { return description_; }

  [[nodiscard]] Point point(Point world) const;
  [[nodiscard]] Line points(std::span<const Point> world) const;
  /// Stays in one piece at the edge of the map.
  [[nodiscard]] Line line(const Line& world) const;

  /// The size on the map of a raster's cells. None round a pole, where it varies.
  [[nodiscard]] std::optional<Point> size(Point cell) const;

 private:
  [[nodiscard]] Point project(Point lonlat) const;

  bool lonlat_;
  Point centre_;
  bool is_polar_ = false;
  std::vector<Polygon> land_;
  std::string description_;
};

}  // namespace nearway::io
