// The part of two sites' bisector that lies beyond a diagonal (the paper's Section 3).
//
// A bisector may have Θ(m) hyperbolic arcs, and is never written out. It is stored as its two ends,
// and a reference into the trees for each site's path to the far end. It runs from the diagonal to
// the boundary, and gains both height and distance from its sites all the way.
#pragma once

#include <utility>

#include "simple/voronoi/bisector_end.h"
#include "simple/voronoi/flank.h"

namespace nearway {

template <class Metric>
class Bisector {
 public:
  /// Each site must be the nearer at its own end of the diagonal. The arguments must outlive the
  /// bisector.
  Bisector(const Diagonal<Metric>& diagonal, const Funnel& right, const Funnel& left)
      : Bisector(diagonal, right, left, bisector_end(diagonal, right, left)) {}
  Bisector(const Diagonal<Metric>& diagonal, const Funnel& right, const Funnel& left,
           const BisectorEnd& end);

  [[nodiscard]] const Diagonal<Metric>& diagonal() const { return *diagonal_; }
  [[nodiscard]] const Flank<Metric>& flank(Hand hand) const { return flanks_[hand]; }

  /// Where the bisector crosses the diagonal, and where it meets the boundary: the paper's w and z.
  [[nodiscard]] Point start() const { return start_; }
  [[nodiscard]] const BisectorEnd& end() const { return end_; }

  /// The number of points at which one arc gives way to the next.
  [[nodiscard]] int vertex_count() const {
    return flanks_[kRight].changes() + flanks_[kLeft].changes();
  }

  /// The i-th of those points from the start (Lemma 12). O(log² m).
  [[nodiscard]] Point vertex(int i) const;

  /// The bisector's point at a height between those of its ends.
  [[nodiscard]] Point at_height(double height) const;

  /// The distance from the site on that hand to a point on or near the bisector.
  [[nodiscard]] double distance(Hand hand, Point x) const {
    return distance_via<Metric>(flanks_[hand].anchor_at(x), x);
  }

 private:
  /// The ray that prolongs a site's path beyond `origin`, where its anchor changes.
  struct Extension {
    Point behind;
    Anchor origin;
  };

  [[nodiscard]] Extension extension(Hand hand, int i) const;
  [[nodiscard]] Hand crossed_first(ByHand<int> next) const;
  [[nodiscard]] ByHand<int> changes_before(int vertex) const;

  const Diagonal<Metric>* diagonal_;
  BisectorEnd end_;
  ByHand<Flank<Metric>> flanks_;
  Point start_;
};

/// Whether the bisectors of sites s, t and of t, u cross. They leave the diagonal in this order
/// and cross at most once (Observation 19), so the order of their ends decides.
template <class Metric>
bool do_cross(const Bisector<Metric>& right, const Bisector<Metric>& left) {
  return precedes(right.diagonal(), left.end(), right.end());
}

/// Where the bisectors of s, t and of t, u cross (Lemma 20). `do_cross` must be true of them, and
/// the crossing must be no lower than `floor`.
template <class Metric>
Point intersection(const Bisector<Metric>& right, const Bisector<Metric>& left, double floor = 0);

}  // namespace nearway
