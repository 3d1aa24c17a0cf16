#include "simple/voronoi/envelope.h"

#include <algorithm>
#include <functional>
#include <utility>

#include "base/first_false.h"
#include "base/work.h"
#include "geometry/plane.h"
#include "geometry/root.h"
#include "geometry/sphere.h"

namespace nearway {

struct Contender {
  const FunnelledSite* site;
  Anchor anchor;  ///< On the way to the diagonal's right end.
  double distance;
};

namespace {

/// Of the site whose two distances have the least sum.
Reach best_of(std::span<const FunnelledSite> sites) {
  Reach best;
  for (const FunnelledSite& site : sites)
    best = std::ranges::min(best, Reach::of(site.funnel), {}, &Reach::sum);
  return best;
}

/// Those that `best` does not beat, by their rounded distances from the diagonal's right end, and
/// then as they were given.
template <class Metric>
std::vector<Contender> farthest_first(const Diagonal<Metric>& diagonal,
                                      std::span<const FunnelledSite> sites, Reach best) {
  const Point end = diagonal.end(kRight);
  std::vector<Contender> order;
  order.reserve(sites.size());
  for (const FunnelledSite& site : sites) {
    if (best.beats(Reach::of(site.funnel))) continue;
    const Anchor anchor = tangent_on_gate(site.funnel, end);
    order.push_back({&site, anchor, distance_via<Metric>(anchor, end)});
  }
  std::ranges::sort(order, std::greater(),
                    [](const Contender& c) { return std::pair(c.distance, c.site); });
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
  ++work_done.envelopes;
  const bool skips_hidden = diagonal.polygon().tuning().skips_hidden;
  // Sites that appear do so in the order of their distances from the right end (Lemma 17).
  std::vector<Contender> waiting =
      farthest_first(diagonal, sites, skips_hidden ? best_of(sites) : Reach());
  std::vector<Contender> stack;
  const auto pop = [&] {
    stack.pop_back();
    breaks_.pop_back();
  };
  while (!waiting.empty()) {
    const Contender next = waiting.back();
    waiting.pop_back();
    // Two sites beside a long diagonal can differ there, yet have the same rounded distance from
    // its end. If the sort put them the wrong way round, the farther one waits again.
    while (!stack.empty() &&
           diagonal.compare(next.anchor, stack.back().anchor, diagonal.end(kRight)) < 0) {
      waiting.push_back(stack.back());
      pop();
    }
    const Funnel& funnel = next.site->funnel;
    const auto against_top = [&](Point x) {
      return diagonal.compare(funnel, stack.back().site->funnel, x);
    };
    if (!stack.empty() && against_top(diagonal.end(kLeft)) >= 0) continue;
    while (!stack.empty() && against_top(breaks_.back()) <= 0) pop();
    breaks_.push_back(stack.empty() ? diagonal.end(kRight)
                                    : bisector_crossing(diagonal, stack.back().site->funnel, funnel,
                                                        breaks_.back()));
    stack.push_back(next);
  }
  breaks_.push_back(diagonal.end(kLeft));
  breaks_.shrink_to_fit();
  sites_.reserve(stack.size());
  for (const Contender& candidate : stack) sites_.push_back(*candidate.site);

  sorted_ids_.resize(sites_.size());
  std::ranges::transform(sites_, sorted_ids_.begin(), &FunnelledSite::id);
  std::ranges::sort(sorted_ids_);
  if (!skips_hidden) return;
  reaches_.reserve(sites_.size());
  for (const FunnelledSite& site : sites_) reaches_.push_back(Reach::of(site.funnel));
}

template <class Metric>
bool Envelope<Metric>::hides(Reach reach) const {
  const int nearer = first_false(0, static_cast<int>(reaches_.size()),
                                 [&](int i) { return reaches_[i].right < reach.right; });
  return nearer > 0 && reaches_[nearer - 1].beats(reach);
}

template <class Metric>
bool Envelope<Metric>::admits(const Funnel& site) const {
  if (hides(Reach::of(site))) return false;
  const auto after = std::ranges::partition_point(sites_, [&](const FunnelledSite& present) {
    return diagonal_.compare(present.funnel, site, diagonal_.end(kRight)) <= 0;
  });
  if (after == sites_.begin()) return true;
  // If the site appears at all, it takes the break between its neighbours in that order. They tie
  // there only within rounding, which may hide a lead over one of them, so both are asked.
  const auto beats = [&](const FunnelledSite& present) {
    return diagonal_.compare(site, present.funnel, breaks_[after - sites_.begin()]) < 0;
  };
  return beats(*std::prev(after)) || (after != sites_.end() && beats(*after));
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
