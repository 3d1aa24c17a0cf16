#pragma once

#include "base/ids.h"
#include "nearway/geometry.h"

namespace nearway {

/// A point, and a triangle of its component that holds it.
struct Place {
  Point point;
  TriangleId triangle{};
};

}  // namespace nearway
