#include "simple/paths/gateways.h"

#include "geometry/plane.h"
#include "geometry/sphere.h"

namespace nearway {
namespace {

/// Returns the chain's first corner, which others may now lead to. The runs must have room.
Bend keep(const Chain& chain, std::vector<KeptRun>& runs) {
  KeptRun& run = runs.emplace_back(KeptRun{chain.first_run()});
  run.depth = run.next ? run.parent()->depth + 1 : 0;
  run.ancestor = run.next ? jump_below(run.parent()) : &run;
  return {chain.first().corner, &run};
}

bool begins_at(const Corner* start, const Way& way) {
  return (way.stem != nullptr ? way.stem : way.rest.first().corner)->vertex == start->vertex;
}

/// How many runs `keep` adds for a way.
std::size_t count_runs(const Corner* start, const Way& way) {
  return (way.rest.empty() ? 0 : 1) + (way.stem == nullptr ? 0 : 1) +
         (begins_at(start, way) ? 0 : 1);
}

/// The path from a vertex, which `start` stands for, along its way.
template <class Metric>
Bend keep(const Corner* start, const Way& way, std::vector<KeptRun>& runs) {
  Bend next;
  const auto prepend = [&](const Corner* first, const Corner* last) {
    next = keep(next ? Chain(first, last, Metric::distance(last->point, next->point), next)
                     : Chain(first, last),
                runs);
  };
  if (!way.rest.empty()) next = keep(way.rest, runs);
  if (way.stem != nullptr) prepend(way.stem, way.apex);
  if (!begins_at(start, way)) prepend(start, start);
  return next;
}

}  // namespace

template <class Metric>
Gateways<Metric>::Gateways(const Component& polygon, const Decomposition& decomposition,
                           std::uint32_t cluster_size)
    : clusters_(polygon, decomposition, &Metric::distance, cluster_size) {
  gateways_.reserve(clusters_.size());
  for (std::uint32_t i = 0; i < clusters_.size(); ++i)
    gateways_.emplace_back(clusters_[ClusterId{i}].level + 1);
  for (std::uint32_t i = 0; i < clusters_.size(); ++i) {
    for (const Clusters::Door& door : clusters_[ClusterId{i}].doors) spread(door);
  }
}

template <class Metric>
Way Gateways<Metric>::way(int level, Place from, Hand end) const {
  const auto [fork, hourglass] = set_out(level, from);
  return {fork.stem, fork.apex,
          hourglass == nullptr
              ? Chain(fork.first[end], fork.ends[end])
              : hourglass->template rest<Metric>(make_funnel<Metric>(from.point, fork), end)};
}

/// Goes through a subpolygon's clusters from its gate.
template <class Metric>
void Gateways<Metric>::spread(const Clusters::Door& gate) {
  const Decomposition& decomposition = clusters_.decomposition();
  const int level = decomposition[gate.subpolygon].level;
  gateways_[gate.cluster][level].door = &gate;
  for (std::vector entries{&gate}; !entries.empty();) {
    const Clusters::Door* entry = entries.back();
    entries.pop_back();
    for (const Clusters::Door& door : clusters_[entry->cluster].doors) {
      if (&door == entry || decomposition[door.subpolygon].level <= level) continue;
      const Clusters::Door& next = clusters_.door(Decomposition::sibling(door.subpolygon));
      gateways_[next.cluster][level] = {&next, &door};
      entries.push_back(&next);
    }
  }
}

/// Each corridor needs the next on the way to the gate, and there may be too many to recurse.
template <class Metric>
auto Gateways<Metric>::open(int level, const Gateway& gateway) const -> const Corridor* {
  std::vector<const Gateway*> closed;
  for (const Gateway* at = &gateway; at->beyond != nullptr && at->corridor.find() == nullptr;
       at = &gateways_[at->beyond->cluster][level])
    closed.push_back(at);
  for (; !closed.empty(); closed.pop_back())
    closed.back()->corridor.get([&] { return corridor_of(level, *closed.back()); });
  return gateway.corridor.find();
}

/// The paths from a door's ends are found in the cluster beyond it.
template <class Metric>
auto Gateways<Metric>::corridor_of(int level, const Gateway& gateway) const -> Corridor {
  const TriangleId beyond = clusters_.decomposition()[gateway.beyond->subpolygon].at_gate;
  const PathTrees& door = clusters_.trees(*gateway.door);
  ByHand<ByHand<Way>> ways;
  std::size_t count = 0;
  for (const Hand tree : kHands) {
    for (const Hand end : kHands) {
      ways[tree][end] = way(level, {door.end(end)->point, beyond}, tree);
      count += count_runs(door.end(end), ways[tree][end]);
    }
  }
  std::vector<KeptRun> runs;
  runs.reserve(count);
  ByHand<ByHand<Bend>> paths;
  for (const Hand tree : kHands) {
    for (const Hand end : kHands)
      paths[tree][end] = keep<Metric>(door.end(end), ways[tree][end], runs);
  }
  return {std::move(runs), Hourglass(paths)};
}

template class Gateways<Plane>;
template class Gateways<Sphere>;

}  // namespace nearway
