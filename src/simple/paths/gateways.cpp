#include "simple/paths/gateways.h"

#include "base/threads.h"
#include "geometry/plane.h"
#include "geometry/sphere.h"

namespace nearway {
namespace {

/// Returns the chain's first corner, which others may now lead to.
Bend keep(const Chain& chain, std::deque<KeptRun>& runs) {
  KeptRun& run = runs.emplace_back(KeptRun{chain.first_run()});
  run.depth = run.next ? run.parent()->depth + 1 : 0;
  run.ancestor = run.next ? jump_below(run.parent()) : &run;
  return {chain.first().corner, &run};
}

/// The path from a vertex, which `start` stands for, along its way.
template <class Metric>
Bend keep(const Corner* start, const Way& way, std::deque<KeptRun>& runs) {
  Bend next;
  const auto prepend = [&](const Corner* first, const Corner* last) {
    next = keep(next ? Chain(first, last, Metric::distance(last->point, next->point), next)
                     : Chain(first, last),
                runs);
  };
  // The way itself may begin with the vertex.
  if (!way.rest.empty()) next = keep(way.rest, runs);
  if (way.stem != nullptr) prepend(way.stem, way.apex);
  if (next->vertex != start->vertex) prepend(start, start);
  return next;
}

}  // namespace

template <class Metric>
Gateways<Metric>::Gateways(const Component& polygon, const Decomposition& decomposition,
                           std::uint32_t cluster_size)
    : clusters_(polygon, decomposition, &Metric::distance, cluster_size) {
  std::vector<const Clusters::Door*> gates;
  gateways_.reserve(clusters_.size());
  for (std::uint32_t i = 0; i < clusters_.size(); ++i) {
    const Clusters::Cluster& cluster = clusters_[ClusterId{i}];
    gateways_.emplace_back(cluster.level + 1);
    for (const Clusters::Door& door : cluster.doors) gates.push_back(&door);
  }
  runs_.resize(gates.size());
  parallel_for(gates.size(), 64, [&](std::size_t i) { spread(*gates[i], runs_[i]); });
}

template <class Metric>
Way Gateways<Metric>::way(int level, Place from, Hand end) const {
  const auto [fork, hourglass] = set_out(level, from);
  return {fork.stem, fork.apex,
          hourglass == nullptr
              ? Chain(fork.first[end], fork.ends[end])
              : hourglass->template rest<Metric>(make_funnel<Metric>(from.point, fork), end)};
}

/// Goes through a subpolygon's clusters from its gate. The paths from a door's ends are found in
/// the cluster before it.
template <class Metric>
void Gateways<Metric>::spread(const Clusters::Door& gate, std::deque<KeptRun>& runs) {
  const Decomposition& decomposition = clusters_.decomposition();
  const int level = decomposition[gate.subpolygon].level;
  const auto cluster_of = [&](const Clusters::Door& door) {
    return clusters_.seat(decomposition[door.subpolygon].at_gate).cluster();
  };
  gateways_[cluster_of(gate)][level].door = &gate.trees;
  for (std::vector entries{&gate}; !entries.empty();) {
    const Clusters::Door* entry = entries.back();
    entries.pop_back();
    for (const Clusters::Door& door : clusters_[cluster_of(*entry)].doors) {
      const Subpolygon& inside = decomposition[door.subpolygon];
      if (&door == entry || inside.level <= level) continue;
      const Clusters::Door& beyond = clusters_.door(Decomposition::sibling(door.subpolygon));
      ByHand<ByHand<Bend>> paths;
      for (const Hand tree : kHands) {
        for (const Hand end : kHands) {
          const Corner* start = beyond.trees.end(end);
          paths[tree][end] =
              keep<Metric>(start, way(level, {start->point, inside.at_gate}, tree), runs);
        }
      }
      gateways_[cluster_of(beyond)][level] = {&beyond.trees, Hourglass(paths)};
      entries.push_back(&beyond);
    }
  }
}

template class Gateways<Plane>;
template class Gateways<Sphere>;

}  // namespace nearway
