// Most of a forest's cost is in finding where its bisectors end. After an update, most of those
// ends are the same as in the forest before, so they are memoised.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "simple/voronoi/bisector_end.h"
#include "simple/voronoi/envelope.h"

namespace nearway {

/// The bisector ends of the successive forests at one diagonal. An id must always mean the same
/// site.
class KnownEnds {
 public:
  /// As `bisector_end`, but from memory if the forest before had the same pair of sites.
  template <class Metric>
  BisectorEnd find(const Diagonal<Metric>& diagonal, const FunnelledSite& right,
                   const FunnelledSite& left) {
    const Sites sites{right.id, left.id};
    const auto known = std::ranges::lower_bound(former_, sites, {}, &Entry::sites);
    const BisectorEnd end = known != former_.end() && known->sites == sites
                                ? known->end
                                : bisector_end(diagonal, right.funnel, left.funnel);
    latest_.push_back({sites, end});
    return end;
  }

  /// Call this between two forests. It forgets the ends that the earlier forest did not ask for.
  void turn_over() {
    former_ = std::exchange(latest_, {});
    std::ranges::sort(former_, {}, &Entry::sites);
  }

 private:
  using Sites = std::pair<SiteId, SiteId>;

  struct Entry {
    Sites sites;
    BisectorEnd end;
  };

  std::vector<Entry> former_;
  std::vector<Entry> latest_;
};

}  // namespace nearway
