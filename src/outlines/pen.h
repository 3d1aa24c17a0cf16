// Lines with a width, as polygons.
#pragma once

#include <vector>

#include "nearway/geometry.h"

namespace nearway {

class Pen {
 public:
  /// With `lonlat`, the width is in metres.
  Pen(double width, bool lonlat);

  /// What its round tip covers along a line that has no jump in longitude. The polygons may
  /// overlap.
  [[nodiscard]] std::vector<Polygon> stroke(Line line) const;

 private:
  /// How long a unit of x is there, in units of y.
  [[nodiscard]] double x_scale(Point point) const;
  [[nodiscard]] Line stations(Point from, Point to) const;
  [[nodiscard]] Ring piece(Point from, Point to, bool has_round_start) const;

  double radius_;  ///< Half the width, in units of y.
  bool lonlat_;
};

}  // namespace nearway
