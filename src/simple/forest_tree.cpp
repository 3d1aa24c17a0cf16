#include "simple/forest_tree.h"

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
    return Kite<Metric>(polygon_.component(), polygon_.decomposition()[parent.region].at_gate,
                        parent.line);
  });
  return {id, {kite.polygon(), kite.subpolygon(half)}};
}

template <class Metric>
auto ForestTree<Metric>::view(const Branch& branch, const Gate& gate) const -> View& {
  for (const Lazy<View>* link = &branch.payload.views;;) {
    View& found = link->get([&] { return View{gate}; });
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
Envelope<Metric> ForestTree<Metric>::merged_envelope(BranchId top, View& merged) const {
  std::vector<BranchId> groups;
  std::size_t waiting = 0;
  tree_.walk(top, [&](BranchId id) {
    if (!is_group(tree_[id])) return true;
    if (tree_[id].size == 0) return false;
    groups.push_back(id);
    if (view(tree_[id], merged.gate).envelope.find() == nullptr) waiting += tree_[id].size;
    return false;
  });
  // An envelope takes many steps for each site.
  parallel_for(groups.size(), chunk_for(groups.size(), 16 * waiting),
               [&](std::size_t i) { std::ignore = group_envelope(groups[i], merged.gate); });
  std::vector<FunnelledSite> sites;
  for (const BranchId group : groups) {
    const auto appearing = group_envelope(group, merged.gate).sites();
    sites.insert(sites.end(), appearing.begin(), appearing.end());
  }
  Envelope<Metric> envelope(merged.gate.diagonal, sites);
  // In units of one search of a forest.
  merged.price = sites.size() / 2 + 16 * envelope.sites().size();
  return envelope;
}

template <class Metric>
const Forest<Metric>* ForestTree<Metric>::forest(BranchId id, const Gate& gate, Clock now) const {
  View& found = view(tree_[id], gate);
  const bool is_merged = !is_group(tree_[id]);
  if (is_merged && now < found.due) return nullptr;
  return &found.forest.get([&] {
    return Forest<Metric>(is_merged ? found.envelope.get([&] { return merged_envelope(id, found); })
                                    : group_envelope(id, gate));
  });
}

template <class Metric>
template <class Predicate>
void ForestTree<Metric>::spoil(const Site& site, Clock now, Predicate changes) {
  tree_.route(site, route_);
  for (const BranchId id : route_) {
    for (View* at = tree_[id].payload.views.find(); at != nullptr; at = at->next.find()) {
      const Envelope<Metric>* envelope = at->envelope.find();
      if (envelope != nullptr && changes(at->gate, *envelope)) {
        at->forest.reset();
        at->envelope.reset();
        at->due = now + at->price;
      }
    }
  }
}

template <class Metric>
void ForestTree<Metric>::insert(const Site& site, Clock now) {
  spoil(site, now, [&](const Gate& gate, const Envelope<Metric>& envelope) {
    return envelope.admits(gate.site_funnel(site));
  });
  tree_.insert(site);
}

template <class Metric>
void ForestTree<Metric>::remove(const Site& site, Clock now) {
  spoil(site, now,
        [&](const Gate&, const Envelope<Metric>& envelope) { return envelope.contains(site.id); });
  tree_.remove(site);
}

template class ForestTree<Plane>;
template class ForestTree<Sphere>;

}  // namespace nearway
