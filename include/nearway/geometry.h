// The plain values that nearway takes and returns.
#pragma once

#include <vector>

namespace nearway {

struct Point {
  double x = 0;
  double y = 0;

  friend bool operator==(const Point&, const Point&) = default;
};

/// A closed line, in either direction. Its first point need not be repeated at the end.
using Ring = std::vector<Point>;

/// An open line, such as a river.
using Line = std::vector<Point>;

struct Polygon {
  Ring outer;
  std::vector<Ring> holes = {};
};

}  // namespace nearway
