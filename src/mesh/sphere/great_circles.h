// Edges that are straight in degrees, as chains of great circles.
#pragma once

#include <span>
#include <vector>

#include "nearway/geometry.h"

namespace nearway {

/// The most degrees of longitude, or of latitude, that one great circle of a chain spans.
inline constexpr double kLongestArc = 20;

/// The number of equal steps in which an edge's great circles stray from it by at most
/// `Pieces::kStray`.
double steps_for(Point a, Point b);

/// Adds vertices along the edges of some areas that do not overlap, until they mean the same to a
/// program that joins vertices by great circles: no edge moves by more than `Pieces::kStray`, and
/// none moves past a vertex. An edge that two areas share gets the same vertices in both. What is
/// no wider than a rounding, be it a crack or a whole area, is lost.
void fit_to_great_circles(std::span<std::vector<Polygon>> areas);

}  // namespace nearway
