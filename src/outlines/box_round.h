#pragma once

#include "geometry/box.h"
#include "nearway/shapes.h"

namespace nearway {

inline Box box_round(const Shapes& shapes) {
  Box box = bounds(shapes.polygons);
  for (const Line& line : shapes.lines) {
    for (const Point point : line) box.add(point);
  }
  return box;
}

}  // namespace nearway
