// Where barriers seem to end only because their map does.
#pragma once

#include <span>
#include <vector>

#include "nearway/geometry.h"

namespace nearway {

/// A side of a map's sheet, as far as the barriers show it.
struct CutEdge {
  Point from;
  Point to;
  /// How far from the segment a barrier's vertex may lie and still count as on it, in the barriers'
  /// coordinates.
  double tolerance = 0;
};

/// Finds the long straight stretches of coast that have no barrier and none of `points` beyond
/// them, and that are either much longer than the other stretches of their ring, or in line with
/// another such stretch.
std::vector<CutEdge> find_cut_edges(const std::vector<Polygon>& barriers,
                                    std::span<const Point> points);

}  // namespace nearway
