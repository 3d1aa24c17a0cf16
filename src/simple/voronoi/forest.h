// The Voronoi diagram that the sites on one side of a diagonal induce on the other (Section 4).
//
// It is a forest, with its leaves on the diagonal and its roots on the boundary. Only the points
// where three cells meet are kept, so k sites take O(k) space whatever the polygon's size.
//
// Each edge has a funnel, bounded by the spokes from its two sites to its upper end, that holds
// all of the forest below it. The funnels nest as the edges do, and one of an edge's two sites is
// the nearest wherever its funnel is the smallest. So a search that halves the tree at each step
// needs only to test whether the query is in a funnel, and then to measure two distances.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "simple/paths/balanced_splits.h"
#include "simple/policy.h"
#include "simple/voronoi/envelope.h"
#include "simple/voronoi/known_ends.h"
#include "simple/voronoi/spoke.h"

namespace nearway {

struct ForestEdge {
  /// The sites on either side of the edge, as positions in the envelope.
  ByHand<std::uint32_t> sites{};
  /// The edge's upper end: a vertex of degree three, or a point of the boundary.
  Point top;
  ByHand<Spoke> spokes{};
};

template <class Metric>
class Forest {
 public:
  /// The envelope must have a site, and must outlive the forest. O(k) bisectors and intersections.
  explicit Forest(const Envelope<Metric>& envelope, KnownEnds* known = nullptr);

  struct Nearest {
    const FunnelledSite* site;
    double distance;
  };

  /// The nearest site to a place in the far subpolygon, whose funnel to the diagonal is given.
  /// O(log k log m) and two distances.
  [[nodiscard]] Nearest nearest(Place query, const Funnel& funnel) const;

  [[nodiscard]] std::span<const ForestEdge> edges() const { return edges_; }

  /// Reports a fault unless the trees share out the envelope in order, and a few queries get the
  /// same distances as by measuring every site. O(k) distances.
  void check() const;

 private:
  class Sweep;

  struct Root {
    std::uint32_t edge;
    /// The ranks of the two ends of the boundary edge that the tree ends on.
    ByHand<std::uint32_t> ranks;
    /// The segment from here to the tree's end is a chord of the far subpolygon, inside the root's
    /// funnel.
    Point chord_from;
  };

  enum class Side : std::uint8_t { kRightOf, kInside, kLeftOf, kAboveOrBelow };

  /// Whether the envelope is so small that a query measures all its sites. The forest then has no
  /// edges.
  [[nodiscard]] bool is_scanned() const {
    return envelope_.sites().size() <= simple::kLargestScannedEnvelope &&
           envelope_.diagonal().polygon().switches().is_on(SpeedUp::kEnvelopeScan);
  }

  [[nodiscard]] Side side_of_funnel(const ForestEdge& edge, Point query) const;
  [[nodiscard]] Side side_of_tree(const Root& root, Point query, ByHand<std::uint32_t> ranks) const;
  [[nodiscard]] ByHand<std::uint32_t> candidates(Place query) const;

  const Envelope<Metric>& envelope_;
  std::vector<ForestEdge> edges_;
  /// The trees, from right to left. The search in tree i starts at `splits_[i]`.
  std::vector<Root> roots_;
  std::vector<Split> splits_;
};

}  // namespace nearway
