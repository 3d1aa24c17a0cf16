// The sites that are nearest to some point of a diagonal, in their order along it: the lower
// envelope of their distances, and the paper's T*. Every path into the far subpolygon crosses the
// diagonal, so no other site can be nearest there.
#pragma once

#include <span>
#include <vector>

#include "nearway/index.h"
#include "simple/voronoi/diagonal.h"
#include "simple/voronoi/end_distances.h"

namespace nearway {

/// A site, with its funnel to one diagonal.
struct FunnelledSite {
  SiteId id = 0;
  Funnel funnel;
  Place place = {};
};

/// Where the bisector of two sites crosses the diagonal, between `from` and the diagonal's left
/// end. `right` must be the nearer site at `from`, and `left` at that end. There is one crossing
/// (Lemma 3).
template <class Metric>
Point bisector_crossing(const Diagonal<Metric>& diagonal, const Funnel& right, const Funnel& left,
                        Point from);

template <class Metric>
class Envelope {
 public:
  /// The stack algorithm of Lemma 18. Of sites that tie all along, the first is kept.
  Envelope(const Diagonal<Metric>& diagonal, std::span<const FunnelledSite> sites);

  [[nodiscard]] const Diagonal<Metric>& diagonal() const { return diagonal_; }

  /// In order from the diagonal's right end to its left.
  [[nodiscard]] std::span<const FunnelledSite> sites() const { return sites_; }

  /// Where the i-th site stops being the nearest.
  [[nodiscard]] Point end_of(std::size_t i) const { return breaks_[i + 1]; }

  /// Whether the site with this funnel would appear, if it were added. O(log k) comparisons.
  [[nodiscard]] bool admits(const Funnel& site) const;

  /// Whether a site of the envelope dominates every site that is at least this far from the
  /// diagonal's ends. O(log k).
  [[nodiscard]] bool dominates(EndDistances site) const;

  /// Whether the site with this id is in the envelope. O(log k).
  [[nodiscard]] bool contains(SiteId id) const;

  /// Reports a fault unless the breaks are in order, and the two sites at each are equally far.
  void check() const;
  /// Reports a fault if the site with this funnel clearly belongs in the envelope, and is missing.
  void check_covers(const Funnel& site) const;

 private:
  /// How many of the sites are no farther from the diagonal's right end than the given one.
  [[nodiscard]] std::size_t rank_of(const Funnel& site) const;
  [[nodiscard]] double distance_to_break(const Funnel& site, std::size_t i) const;

  Diagonal<Metric> diagonal_;
  std::vector<FunnelledSite> sites_;
  /// Site i is the nearest from break i to break i + 1.
  std::vector<Point> breaks_;
  std::vector<SiteId> sorted_ids_;
  /// Each site's distances from the ends. Empty if `SpeedUp::kDominatedSites` is off.
  std::vector<EndDistances> end_distances_;
};

}  // namespace nearway
