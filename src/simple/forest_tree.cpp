#include "simple/forest_tree.h"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "base/check.h"
#include "base/stop.h"
#include "base/threads.h"
#include "base/work.h"
#include "geometry/plane.h"
#include "geometry/sphere.h"
#include "simple/policy.h"

namespace nearway {

template <class Metric>
auto ForestTree<Metric>::separator(const Branch& parent, unsigned half) const -> Separator {
  const BranchId id = parent.half(half);
  if (tree_.splits_by_region(parent)) return {id, {polygon_, tree_[id].region}};
  const Kite<Metric>& kite = tree_[id].payload.kite.get([&] {
    return Kite<Metric>(polygon_, polygon_.decomposition()[parent.region].at_portal, parent.line);
  });
  return {id, {kite.polygon(), kite.subpolygon(half)}};
}

template <class Metric>
auto ForestTree<Metric>::cache(const Branch& branch, const Separator& separator) const -> Cache& {
  for (const Lazy<Cache>* link = &branch.payload.caches;;) {
    Cache& found = link->get([&] { return Cache{.separator = separator}; });
    if (found.separator.branch == separator.branch) return found;
    link = &found.next;
  }
}

template <class Metric>
const Envelope<Metric>& ForestTree<Metric>::group_envelope(BranchId group,
                                                           const Separator& separator) const {
  return cache(tree_[group], separator).envelope.get([&] {
    std::vector<FunnelledSite> sites;
    stop_point(tree_[group].size);
    sites.reserve(tree_[group].size);
    for (const Site& site : tree_.sites(group))
      sites.push_back({site.id, separator.site_funnel(site), site.place});
    return Envelope<Metric>(separator.diagonal, sites);
  });
}

template <class Metric>
EndDistances ForestTree<Metric>::least_distances(BranchId group, const Separator& separator) const {
  return cache(tree_[group], separator).least.get([&] {
    stop_point(tree_[group].size);
    EndDistances least;
    tree_.walk(group, [&](BranchId id) {
      const Branch& branch = tree_[id];
      // Within a triangle paths are straight, so one site bounds the rest of its bucket.
      const bool is_straight = !tree_.splits_by_region(branch);
      for (const Site& site : branch.bucket) {
        const EndDistances distances = EndDistances::of(separator.site_funnel(site));
        least.add(is_straight ? distances.less_margin().less(
                                    Metric::radius_of(std::sqrt(branch.box.squared_diagonal())))
                              : distances);
        if (is_straight) break;
      }
      return true;
    });
    return least;
  });
}

/// The groups that may have a site in a branch's envelope. Their own envelopes have then been
/// built.
template <class Metric>
std::vector<BranchId> ForestTree<Metric>::groups_in_front(BranchId top,
                                                          const Separator& separator) const {
  struct Group {
    BranchId id;
    EndDistances least = {};
  };
  std::vector<Group> groups;
  std::size_t unbounded = 0;
  tree_.walk(top, [&](BranchId id) {
    if (!is_group(tree_[id])) return true;
    if (tree_[id].size == 0) return false;
    groups.push_back({id});
    if (cache(tree_[id], separator).least.find() == nullptr) unbounded += tree_[id].size;
    return false;
  });
  parallel_for(groups.size(), chunk_for(groups.size(), 2 * unbounded),
               [&](std::size_t i) { groups[i].least = least_distances(groups[i].id, separator); });
  std::ranges::stable_sort(groups, {}, [](const Group& group) { return group.least.sum(); });

  // Nearest first, in rounds that double, so that threads can share them.
  std::vector<BranchId> in_front;
  Staircase known;
  for (auto group = groups.begin(); group != groups.end();) {
    const std::size_t first = in_front.size();
    std::size_t waiting = 0;
    for (; group != groups.end() && in_front.size() <= 2 * first; ++group) {
      if (polygon_.switches().is_on(SpeedUp::kDominatedSites) && known.dominates(group->least))
        continue;
      in_front.push_back(group->id);
      if (cache(tree_[group->id], separator).envelope.find() == nullptr)
        waiting += tree_[group->id].size;
    }
    const auto round = std::span(in_front).subspan(first);
    // An envelope takes many steps for each site.
    parallel_for(round.size(), chunk_for(round.size(), 16 * waiting),
                 [&](std::size_t i) { std::ignore = group_envelope(round[i], separator); });
    for (const BranchId id : round) {
      for (const FunnelledSite& site : group_envelope(id, separator).sites())
        known.add(EndDistances::of(site.funnel));
    }
  }
  return in_front;
}

template <class Metric>
Envelope<Metric> ForestTree<Metric>::merged_envelope(BranchId top, Cache& merged) const {
  std::vector<FunnelledSite> sites;
  for (const BranchId group : groups_in_front(top, merged.separator)) {
    const auto appearing = group_envelope(group, merged.separator).sites();
    sites.insert(sites.end(), appearing.begin(), appearing.end());
  }
  Envelope<Metric> envelope(merged.separator.diagonal, sites);
  if (polygon_.switches().checks_invariants) {
    for (const Site& site : tree_.sites(top))
      envelope.check_covers(merged.separator.site_funnel(site));
  }
  // Queries wait only for what exceeds the cost of a group's forest.
  const double group_size = std::sqrt(tree_.size());
  const double excess = tree_[top].size / group_size + simple::kMergeCostPerSite * sites.size() +
                        simple::kForestCostPerSite * (envelope.sites().size() - group_size);
  merged.wait = simple::kQueriesPerSearch * static_cast<Clock>(std::max(excess, 0.0));
  return envelope;
}

template <class Metric>
const Forest<Metric>* ForestTree<Metric>::forest(BranchId id, const Separator& separator,
                                                 Clock now) const {
  NEARWAY_ASSERT(tree_[id].size > 0);
  const bool is_merged = !is_group(tree_[id]);
  if (is_merged && !polygon_.switches().is_on(SpeedUp::kMergedForests)) return nullptr;
  Cache& found = cache(tree_[id], separator);
  if (is_merged && now < found.due && polygon_.switches().is_on(SpeedUp::kDeferredMerge)) {
    ++work_done[GiveUp::kDeferredMerge];
    return nullptr;
  }
  return &found.forest.get([&] {
    return Forest<Metric>(is_merged ? found.envelope.get([&] { return merged_envelope(id, found); })
                                    : group_envelope(id, separator),
                          found.ends.get());
  });
}

template <class Metric>
template <class Predicate>
void ForestTree<Metric>::invalidate(std::span<const BranchId> route, Clock now, Predicate changes) {
  for (const BranchId id : route) {
    for (Cache* at = tree_[id].payload.caches.find(); at != nullptr; at = at->next.find()) {
      if (!changes(*at)) continue;
      if (at->forest.find() != nullptr && polygon_.switches().is_on(SpeedUp::kKnownEnds)) {
        if (!at->ends) at->ends = std::make_unique<KnownEnds>();
        at->ends->turn_over();
      }
      at->forest.reset();
      at->envelope.reset();
      at->due = now + at->wait;
    }
  }
}

template <class Metric>
void ForestTree<Metric>::insert(const Site& site, Clock now) {
  funnels_.clear();
  const auto funnel_to = [&](const Separator& separator) -> const Funnel& {
    for (const auto& [branch, funnel] : funnels_) {
      if (branch == separator.branch) return funnel;
    }
    return funnels_.emplace_back(separator.branch, separator.site_funnel(site)).second;
  };
  tree_.insert(site, [&](std::span<const BranchId> route) {
    invalidate(route, now, [&](const Cache& at) {
      EndDistances* least = at.least.find();
      const Envelope<Metric>* envelope = at.envelope.find();
      if (least == nullptr && envelope == nullptr) return false;
      // Straight lines often show that the site is dominated, and cost less than its funnel.
      const EndDistances straight{
          Metric::distance(site.place.point, at.separator.diagonal.end(kRight)),
          Metric::distance(site.place.point, at.separator.diagonal.end(kLeft))};
      if (least != nullptr && !least->dominates(straight))
        least->add(EndDistances::of(funnel_to(at.separator)));
      return envelope != nullptr && !envelope->dominates(straight) &&
             envelope->admits(funnel_to(at.separator));
    });
  });
  if (polygon_.switches().checks_invariants) check(site, true);
}

template <class Metric>
void ForestTree<Metric>::remove(const Site& site, Clock now) {
  tree_.remove(site, [&](std::span<const BranchId> route) {
    invalidate(route, now, [&](const Cache& at) {
      const Envelope<Metric>* envelope = at.envelope.find();
      return envelope != nullptr && envelope->contains(site.id);
    });
  });
  if (polygon_.switches().checks_invariants) check(site, false);
}

template <class Metric>
void ForestTree<Metric>::check(const Site& site, bool is_live) const {
  tree_.descend(site, [&](BranchId id) {
    for (const Cache* at = tree_[id].payload.caches.find(); at != nullptr; at = at->next.find()) {
      const Envelope<Metric>* envelope = at->envelope.find();
      NEARWAY_CHECK(envelope != nullptr || at->forest.find() == nullptr);
      NEARWAY_CHECK(envelope == nullptr || !envelope->contains(site.id));
      if (!is_live) continue;
      const Funnel funnel = at->separator.site_funnel(site);
      if (envelope != nullptr) envelope->check_covers(funnel);
      const EndDistances* least = at->least.find();
      if (least == nullptr) continue;
      const auto [right, left] = EndDistances::of(funnel);
      NEARWAY_CHECK(!at->separator.diagonal.is_clearly_less(right, least->right));
      NEARWAY_CHECK(!at->separator.diagonal.is_clearly_less(left, least->left));
    }
  });
}

template class ForestTree<Plane>;
template class ForestTree<Sphere>;

}  // namespace nearway
