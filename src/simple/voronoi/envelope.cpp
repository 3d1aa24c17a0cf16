#include "simple/voronoi/envelope.h"

#include <algorithm>
#include <functional>
#include <utility>

#include "base/check.h"
#include "base/first_false.h"
#include "base/stop.h"
#include "base/work.h"
#include "geometry/plane.h"
#include "geometry/root.h"
#include "geometry/sphere.h"

namespace nearway {

struct Contender {
  const FunnelledSite* site;
  Anchor anchor;  ///< The site's last bend on the way to the diagonal's right end.
  double distance;
};

namespace {

/// The end distances of the site for which their sum is least.
EndDistances best_of(std::span<const FunnelledSite> sites) {
  EndDistances best;
  for (const FunnelledSite& site : sites)
    best = std::ranges::min(best, EndDistances::of(site.funnel), {}, &EndDistances::sum);
  return best;
}

/// The sites that `best` does not dominate, by falling rounded distance from the diagonal's right
/// end. Of sites that tie, the first that was given comes last.
template <class Metric>
std::vector<Contender> farthest_first(const Diagonal<Metric>& diagonal,
                                      std::span<const FunnelledSite> sites, EndDistances best) {
  const Point end = diagonal.end(kRight);
  std::vector<Contender> order;
  order.reserve(sites.size());
  for (const FunnelledSite& site : sites) {
    if (best.dominates(EndDistances::of(site.funnel))) continue;
    const Anchor anchor = tangent_on_portal(site.funnel, end);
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
  const bool skips_dominated = diagonal.polygon().switches().is_on(SpeedUp::kDominatedSites);
  // Sites that appear do so in the order of their distances from the right end (Lemma 17).
  std::vector<Contender> waiting =
      farthest_first(diagonal, sites, skips_dominated ? best_of(sites) : EndDistances());
  std::vector<Contender> stack;
  const auto pop = [&] {
    stack.pop_back();
    breaks_.pop_back();
  };
  while (!waiting.empty()) {
    stop_point(4);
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
  if (skips_dominated) {
    end_distances_.reserve(sites_.size());
    for (const FunnelledSite& site : sites_)
      end_distances_.push_back(EndDistances::of(site.funnel));
  }
  if (diagonal.polygon().switches().checks_invariants) {
    check();
    for (const FunnelledSite& site : sites) check_covers(site.funnel);
  }
}

template <class Metric>
bool Envelope<Metric>::dominates(EndDistances site) const {
  const int nearer = first_false(0, static_cast<int>(end_distances_.size()),
                                 [&](int i) { return end_distances_[i].right < site.right; });
  return nearer > 0 && end_distances_[nearer - 1].dominates(site);
}

template <class Metric>
std::size_t Envelope<Metric>::rank_of(const Funnel& site) const {
  const auto after = std::ranges::partition_point(sites_, [&](const FunnelledSite& present) {
    return diagonal_.compare(present.funnel, site, diagonal_.end(kRight)) <= 0;
  });
  return after - sites_.begin();
}

template <class Metric>
bool Envelope<Metric>::admits(const Funnel& site) const {
  if (dominates(EndDistances::of(site))) return false;
  const std::size_t rank = rank_of(site);
  if (rank == 0) return true;
  // If the site appears at all, it takes the break between its neighbours in that order. They tie
  // there only within rounding, which may hide a lead over one of them, so both are asked.
  const auto beats = [&](const FunnelledSite& present) {
    return diagonal_.compare(site, present.funnel, breaks_[rank]) < 0;
  };
  return beats(sites_[rank - 1]) || (rank < sites_.size() && beats(sites_[rank]));
}

template <class Metric>
bool Envelope<Metric>::contains(SiteId id) const {
  return std::ranges::binary_search(sorted_ids_, id);
}

template <class Metric>
double Envelope<Metric>::distance_to_break(const Funnel& site, std::size_t i) const {
  return distance_via<Metric>(tangent_on_portal(site, breaks_[i]), breaks_[i]);
}

template <class Metric>
void Envelope<Metric>::check() const {
  NEARWAY_CHECK(breaks_.size() == sites_.size() + 1);
  NEARWAY_CHECK(std::ranges::adjacent_find(sorted_ids_, std::greater_equal()) == sorted_ids_.end());
  for (std::size_t i = 1; i < sites_.size(); ++i) {
    NEARWAY_CHECK(
        !diagonal_.is_clearly_less(diagonal_.along(breaks_[i + 1]), diagonal_.along(breaks_[i])));
    const auto [nearer, farther] = std::minmax(
        {distance_to_break(sites_[i - 1].funnel, i), distance_to_break(sites_[i].funnel, i)});
    NEARWAY_CHECK(!diagonal_.is_clearly_less(nearer, farther));
  }
}

template <class Metric>
void Envelope<Metric>::check_covers(const Funnel& site) const {
  NEARWAY_CHECK(!sites_.empty());
  const std::size_t rank = rank_of(site);
  const Funnel& owner = sites_[std::min(rank, sites_.size() - 1)].funnel;
  NEARWAY_CHECK(
      !diagonal_.is_clearly_less(distance_to_break(site, rank), distance_to_break(owner, rank)));
}

template Point bisector_crossing(const Diagonal<Plane>&, const Funnel&, const Funnel&, Point);
template Point bisector_crossing(const Diagonal<Sphere>&, const Funnel&, const Funnel&, Point);
template class Envelope<Plane>;
template class Envelope<Sphere>;

}  // namespace nearway
