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
  /// How far from that segment their vertices on it may lie, in their coordinates.
  double tolerance = 0;
};

/// Long straight stretches with no barrier and none of the points beyond them, which are unlike the
/// rest of their coast, or in line with another.
std::vector<CutEdge> find_cut_edges(const std::vector<Polygon>& barriers,
                                    std::span<const Point> points);

}  // namespace nearway
