#include "simple/forest_tree.h"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "base/threads.h"
#include "geometry/plane.h"
#include "geometry/sphere.h"

namespace nearway {

template <class Metric>
auto ForestTree<Metric>::gate(const Branch& parent, unsigned half) const -> Gate {
  const BranchId id = parent.half(half);
  if (tree_.is_guided(parent)) return {id, {polygon_, tree_[id].region}};
  const Kite<Metric>& kite = tree_[id].payload.kite.get([&] {
    return Kite<Metric>(polygon_, polygon_.decomposition()[parent.region].at_gate, parent.line);
  });
  return {id, {kite.polygon(), kite.subpolygon(half)}};
}

template <class Metric>
auto ForestTree<Metric>::view(const Branch& branch, const Gate& gate) const -> View& {
  for (const Lazy<View>* link = &branch.payload.views;;) {
    View& found = link->get([&] { return View{.gate = gate}; });
    if (found.gate.branch == gate.branch) return found;
    link = &found.next;
  }
}

template <class Metric>
const Envelope<Metric>& ForestTree<Metric>::group_envelope(BranchId group, const Gate& gate) const {
  return view(tree_[group], gate).envelope.get([&] {
    std::vector<FunnelledSite> sites;
    sites.reserve(tree_[group].size);
    for (const Site& site : tree_.sites(group))
      sites.push_back({site.id, gate.site_funnel(site), site.place});
    return Envelope<Metric>(gate.diagonal, sites);
  });
}

template <class Metric>
Reach ForestTree<Metric>::least_reach(BranchId group, const Gate& gate) const {
  return view(tree_[group], gate).least.get([&] {
    Reach least;
    tree_.walk(group, [&](BranchId id) {
      const Branch& branch = tree_[id];
      // Within a triangle paths are straight, so one site bounds the rest of its bucket.
      const bool is_straight = !tree_.is_guided(branch);
      for (const Site& site : branch.bucket) {
        const Reach reach = Reach::of(gate.site_funnel(site));
        least.add(is_straight ? reach.favoured().less(
                                    Metric::radius_of(std::sqrt(branch.box.squared_diagonal())))
                              : reach);
        if (is_straight) break;
      }
      return true;
    });
    return least;
  });
}

/// All that may have a site in the branch's envelope. Their own envelopes are built.
template <class Metric>
std::vector<BranchId> ForestTree<Metric>::groups_in_front(BranchId top, const Gate& gate) const {
  struct Group {
    BranchId id;
    Reach least = {};
  };
  std::vector<Group> groups;
  std::size_t unbounded = 0;
  tree_.walk(top, [&](BranchId id) {
    if (!is_group(tree_[id])) return true;
    if (tree_[id].size == 0) return false;
    groups.push_back({id});
    if (view(tree_[id], gate).least.find() == nullptr) unbounded += tree_[id].size;
    return false;
  });
  parallel_for(groups.size(), chunk_for(groups.size(), 2 * unbounded),
               [&](std::size_t i) { groups[i].least = least_reach(groups[i].id, gate); });
  std::ranges::stable_sort(groups, {}, [](const Group& group) { return group.least.sum(); });

  // Nearest first, in rounds that double, so that threads can share them.
  std::vector<BranchId> in_front;
  Staircase known;
  for (auto group = groups.begin(); group != groups.end();) {
    const std::size_t first = in_front.size();
    std::size_t waiting = 0;
    for (; group != groups.end() && in_front.size() <= 2 * first; ++group) {
      if (polygon_.tuning().skips_hidden && known.beats(group->least)) continue;
      in_front.push_back(group->id);
      if (view(tree_[group->id], gate).envelope.find() == nullptr) waiting += tree_[group->id].size;
    }
    const auto round = std::span(in_front).subspan(first);
    // An envelope takes many steps for each site.
    parallel_for(round.size(), chunk_for(round.size(), 16 * waiting),
                 [&](std::size_t i) { std::ignore = group_envelope(round[i], gate); });
    for (const BranchId id : round) {
      for (const FunnelledSite& site : group_envelope(id, gate).sites())
        known.add(Reach::of(site.funnel));
    }
  }
  return in_front;
}

template <class Metric>
Envelope<Metric> ForestTree<Metric>::merged_envelope(BranchId top, View& merged) const {
  std::vector<FunnelledSite> sites;
  for (const BranchId group : groups_in_front(top, merged.gate)) {
    const auto appearing = group_envelope(group, merged.gate).sites();
    sites.insert(sites.end(), appearing.begin(), appearing.end());
  }
  Envelope<Metric> envelope(merged.gate.diagonal, sites);
  // In searches of a forest. Only what exceeds the cost of a group's forest need be waited for.
  constexpr double kCostPerSite = 16;
  const double group_size = std::sqrt(tree_.size());
  const double excess = tree_[top].size / group_size + 0.5 * sites.size() +
                        kCostPerSite * (envelope.sites().size() - group_size);
  // The clock counts all queries, of which few come this way.
  merged.price = 8 * static_cast<Clock>(std::max(excess, 0.0));
  return envelope;
}

template <class Metric>
const Forest<Metric>* ForestTree<Metric>::forest(BranchId id, const Gate& gate, Clock now) const {
  View& found = view(tree_[id], gate);
  const bool is_merged = !is_group(tree_[id]);
  if (is_merged && now < found.due) return nullptr;
  return &found.forest.get([&] {
    return Forest<Metric>(is_merged ? found.envelope.get([&] { return merged_envelope(id, found); })
                                    : group_envelope(id, gate),
                          found.ends.get());
  });
}

template <class Metric>
template <class Predicate>
void ForestTree<Metric>::spoil(std::span<const BranchId> route, Clock now, Predicate changes) {
  for (const BranchId id : route) {
    for (View* at = tree_[id].payload.views.find(); at != nullptr; at = at->next.find()) {
      if (!changes(*at)) continue;
      if (at->forest.find() != nullptr && polygon_.tuning().recalls_ends) {
        if (!at->ends) at->ends = std::make_unique<KnownEnds>();
        at->ends->turn_over();
      }
      at->forest.reset();
      at->envelope.reset();
      at->due = now + at->price;
    }
  }
}

template <class Metric>
void ForestTree<Metric>::insert(const Site& site, Clock now) {
  funnels_.clear();
  const auto funnel_to = [&](const Gate& gate) -> const Funnel& {
    for (const auto& [branch, funnel] : funnels_) {
      if (branch == gate.branch) return funnel;
    }
    return funnels_.emplace_back(gate.branch, gate.site_funnel(site)).second;
  };
  tree_.insert(site, [&](std::span<const BranchId> route) {
    spoil(route, now, [&](const View& at) {
      Reach* least = at.least.find();
      const Envelope<Metric>* envelope = at.envelope.find();
      if (least == nullptr && envelope == nullptr) return false;
      // Straight lines often show that the site is hidden, and cost less than its funnel.
      const Reach straight{Metric::distance(site.place.point, at.gate.diagonal.end(kRight)),
                           Metric::distance(site.place.point, at.gate.diagonal.end(kLeft))};
      if (least != nullptr && !least->beats(straight)) least->add(Reach::of(funnel_to(at.gate)));
      return envelope != nullptr && !envelope->hides(straight) &&
             envelope->admits(funnel_to(at.gate));
    });
  });
}

template <class Metric>
void ForestTree<Metric>::remove(const Site& site, Clock now) {
  tree_.remove(site, [&](std::span<const BranchId> route) {
    spoil(route, now, [&](const View& at) {
      const Envelope<Metric>* envelope = at.envelope.find();
      return envelope != nullptr && envelope->contains(site.id);
    });
  });
}

template class ForestTree<Plane>;
template class ForestTree<Sphere>;

}  // namespace nearway
