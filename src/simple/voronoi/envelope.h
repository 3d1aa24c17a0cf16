// The sites that are nearest to some point of a diagonal, in their order along it: the paper's T*.
// Every path into the far subpolygon crosses the diagonal, so no other site can be nearest there.
#pragma once

#include <span>
#include <vector>

#include "nearway/index.h"
#include "simple/voronoi/diagonal.h"
#include "simple/voronoi/reach.h"

namespace nearway {

struct FunnelledSite {
  SiteId id = 0;
  Funnel funnel;
  Place place = {};
};

/// Where the bisector of two sites crosses the diagonal, between `from` and its left end. `right`
/// must be the nearer at `from`, and `left` at the end. It crosses only once (Lemma 3).
template <class Metric>
Point bisector_crossing(const Diagonal<Metric>& diagonal, const Funnel& right, const Funnel& left,
                        Point from);

template <class Metric>
class Envelope {
 public:
  /// The stack algorithm of Lemma 18. Of sites that tie all along, the first is kept.
  Envelope(const Diagonal<Metric>& diagonal, std::span<const FunnelledSite> sites);

  [[nodiscard]] const Diagonal<Metric>& diagonal() const { return diagonal_; }

  /// From the diagonal's right end to its left.
  [[nodiscard]] std::span<const FunnelledSite> sites() const { return sites_; }

  /// Where the i-th site stops being the nearest.
  [[nodiscard]] Point end_of(std::size_t i) const { return breaks_[i + 1]; }

  /// Whether the site with this funnel would appear, if it were added. O(log k) comparisons.
  [[nodiscard]] bool admits(const Funnel& site) const;

  /// Whether one of the sites beats that reach, and so any site that is no nearer. O(log k).
  [[nodiscard]] bool hides(Reach reach) const;

  /// O(log k).
  [[nodiscard]] bool contains(SiteId id) const;

 private:
  Diagonal<Metric> diagonal_;
  std::vector<FunnelledSite> sites_;
  /// Site i is the nearest from break i to break i + 1.
  std::vector<Point> breaks_;
  std::vector<SiteId> sorted_ids_;
  /// Of the sites. None if hidden sites are not to be skipped.
  std::vector<Reach> reaches_;
};

}  // namespace nearway
