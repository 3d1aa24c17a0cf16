#include "voronoi/envelope.h"

#include <algorithm>

#include "geometry/plane.h"
#include "geometry/root.h"
#include "geometry/sphere.h"

namespace nearway {
namespace {

struct Candidate {
  const FunnelledSite* site;
  Anchor anchor;  ///< On the way to the diagonal's right end.
  double distance;
};

/// Sites that appear do so in the order of their distances from the right end (Lemma 17).
template <class Metric>
std::vector<Candidate> by_distance_from_right_end(const Diagonal<Metric>& diagonal,
                                                  std::span<const FunnelledSite> sites) {
  const Point end = diagonal.end(kRight);
  std::vector<Candidate> order;
  order.reserve(sites.size());
  for (const FunnelledSite& site : sites) {
    const Anchor anchor = tangent_on_gate(diagonal.trees(), site.funnel, end);
    order.push_back({&site, anchor, distance_via<Metric>(anchor, end)});
  }
  // Two sites beside a long diagonal can differ there, yet have the same rounded distance from its
  // end. `compare` tells them apart; its ties are not transitive, which a merge sort tolerates.
  std::ranges::stable_sort(order, [&](const Candidate& a, const Candidate& b) {
    const bool is_close = std::abs(a.distance - b.distance) <= 0x1p-40 * a.distance;
    return is_close ? diagonal.compare(a.anchor, b.anchor, end) < 0 : a.distance < b.distance;
  });
  return order;
}

}  // namespace

template <class Metric>
Point bisector_crossing(const Diagonal<Metric>& diagonal, const Funnel& right, const Funnel& left,
                        Point from) {
  return find_point([&](Point x) { return diagonal.compare(right, left, x); }, from,
                    diagonal.end(kLeft));
}

template <class Metric>
Envelope<Metric>::Envelope(const Diagonal<Metric>& diagonal, std::span<const FunnelledSite> sites)
    : diagonal_(diagonal) {
  for (const Candidate& candidate : by_distance_from_right_end(diagonal, sites)) {
    const Funnel& next = candidate.site->funnel;
    const auto against_top = [&](Point x) {
      return diagonal.compare(next, sites_.back().funnel, x);
    };
    if (!sites_.empty() && against_top(diagonal.end(kLeft)) >= 0) continue;
    while (!sites_.empty() && against_top(breaks_.back()) <= 0) {
      sites_.pop_back();
      breaks_.pop_back();
    }
    breaks_.push_back(
        sites_.empty() ? diagonal.end(kRight)
                       : bisector_crossing(diagonal, sites_.back().funnel, next, breaks_.back()));
    sites_.push_back(*candidate.site);
  }
  breaks_.push_back(diagonal.end(kLeft));
  sites_.shrink_to_fit();
  breaks_.shrink_to_fit();

  sorted_ids_.resize(sites_.size());
  std::ranges::transform(sites_, sorted_ids_.begin(), &FunnelledSite::id);
  std::ranges::sort(sorted_ids_);
}

template <class Metric>
bool Envelope<Metric>::admits(const Funnel& site) const {
  const auto after = std::ranges::partition_point(sites_, [&](const FunnelledSite& present) {
    return diagonal_.compare(present.funnel, site, diagonal_.end(kRight)) <= 0;
  });
  // If the site appears at all, it takes the break between its neighbours in that order.
  return after == sites_.begin() ||
         diagonal_.compare(site, std::prev(after)->funnel, breaks_[after - sites_.begin()]) < 0;
}

template <class Metric>
bool Envelope<Metric>::contains(SiteId id) const {
  return std::ranges::binary_search(sorted_ids_, id);
}

template Point bisector_crossing(const Diagonal<Plane>&, const Funnel&, const Funnel&, Point);
template Point bisector_crossing(const Diagonal<Sphere>&, const Funnel&, const Funnel&, Point);
template class Envelope<Plane>;
template class Envelope<Sphere>;

}  // namespace nearway
