// Where a bisector ends on the boundary of the far subpolygon: the paper's z.
#pragma once

#include <cstdint>
#include <tuple>

#include "simple/voronoi/diagonal.h"

namespace nearway {

struct BisectorEnd {
  /// The ends of the boundary edge that the bisector ends on, or one vertex twice.
  ByHand<VertexId> edge{};
  /// How far along that edge the bisector ends, from the edge's right end.
  double fraction = 0;
  Place place;
};

/// The end of the bisector of two sites that are each the nearer at their own end of the diagonal.
/// If they tie at a vertex, they tie in the whole pocket behind it, and the bisector ends at that
/// vertex. O(log m) distances.
template <class Metric>
BisectorEnd bisector_end(const Diagonal<Metric>& diagonal, const Funnel& right, const Funnel& left);

/// Whether `a` comes before `b` along the far subpolygon's boundary, from the right.
template <class Metric>
bool precedes(const Diagonal<Metric>& diagonal, const BisectorEnd& a, const BisectorEnd& b) {
  return std::tuple(diagonal.rank(a.edge[kRight]), a.fraction) <
         std::tuple(diagonal.rank(b.edge[kRight]), b.fraction);
}

}  // namespace nearway
