#include "simple/paths/portal_paths.h"

#include "base/check.h"
#include "base/stop.h"
#include "geometry/plane.h"
#include "geometry/sphere.h"

namespace nearway {
namespace {

/// Stores a chain's first run, and returns the chain's first corner, which other runs may now lead
/// to. `runs` must have room, since bends point into it.
Bend keep(const Chain& chain, std::vector<KeptRun>& runs) {
  NEARWAY_ASSERT(runs.size() < runs.capacity());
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

/// Stores the path from the corner `start` along a way, and returns the path's first corner.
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
PortalPaths<Metric>::PortalPaths(const Component& polygon, const Decomposition& decomposition,
                                 const Switches& switches)
    : clusters_(polygon, decomposition, &Metric::distance, switches),
      checks_invariants_(switches.checks_invariants) {
  exits_.reserve(clusters_.size());
  for (std::uint32_t i = 0; i < clusters_.size(); ++i)
    exits_.emplace_back(clusters_[ClusterId{i}].level + 1);
  for (std::uint32_t i = 0; i < clusters_.size(); ++i) {
    for (const Clusters::Door& door : clusters_[ClusterId{i}].doors) spread(door);
  }
}

template <class Metric>
Way PortalPaths<Metric>::way(int level, Place from, Hand end) const {
  const auto [fork, hourglass] = set_out(level, from);
  return {fork.stem, fork.apex,
          hourglass == nullptr
              ? Chain(fork.first[end], fork.ends[end])
              : hourglass->template rest<Metric>(make_funnel<Metric>(from.point, fork), end)};
}

/// Sets the exit of each cluster of a subpolygon, working back from the subpolygon's portal.
template <class Metric>
void PortalPaths<Metric>::spread(const Clusters::Door& portal) {
  const Decomposition& decomposition = clusters_.decomposition();
  const int level = decomposition[portal.subpolygon].level;
  exits_[portal.cluster][level].door = &portal;
  for (std::vector entries{&portal}; !entries.empty();) {
    stop_point();
    const Clusters::Door* entry = entries.back();
    entries.pop_back();
    for (const Clusters::Door& door : clusters_[entry->cluster].doors) {
      if (&door == entry || decomposition[door.subpolygon].level <= level) continue;
      const Clusters::Door& next = clusters_.door(Decomposition::sibling(door.subpolygon));
      exits_[next.cluster][level] = {&next, &door};
      entries.push_back(&next);
    }
  }
}

/// Builds a corridor, and first those beyond it that it needs. They may be too many for recursion.
template <class Metric>
auto PortalPaths<Metric>::open(int level, const Exit& exit) const -> const Corridor* {
  std::vector<const Exit*> closed;
  for (const Exit* at = &exit; at->beyond != nullptr && at->corridor.find() == nullptr;
       at = &exits_[at->beyond->cluster][level])
    closed.push_back(at);
  for (; !closed.empty(); closed.pop_back())
    closed.back()->corridor.get([&] { return corridor_of(level, *closed.back()); });
  return exit.corridor.find();
}

/// The paths from a door's ends are found in the cluster beyond it.
template <class Metric>
auto PortalPaths<Metric>::corridor_of(int level, const Exit& exit) const -> Corridor {
  stop_point(64);  // Four ways, of O(log² m) each.
  const TriangleId beyond = clusters_.decomposition()[exit.beyond->subpolygon].at_portal;
  const PathTrees& door = clusters_.trees(*exit.door);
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
  NEARWAY_ASSERT(runs.size() == count);
  const Hourglass hourglass(paths);
  if (checks_invariants_) hourglass.check(door);
  return {std::move(runs), hourglass};
}

template <class Metric>
void PortalPaths<Metric>::check() const {
  clusters_.check();
  const Decomposition& decomposition = clusters_.decomposition();
  for (ClusterId id{0}; raw(id) < exits_.size(); id = ClusterId{raw(id) + 1}) {
    for (int level = 0; const Exit& exit : exits_[id]) {
      NEARWAY_CHECK(exit.door != nullptr && exit.door->cluster == id);
      const SubpolygonId own = exit.door->subpolygon;
      if (exit.beyond == nullptr) {
        NEARWAY_CHECK(decomposition[own].level == level);
      } else {
        NEARWAY_CHECK(decomposition[own].level > level);
        NEARWAY_CHECK(exit.beyond->subpolygon == Decomposition::sibling(own));
        // The clusters form a tree, so a way that never turns back ends at the portal.
        NEARWAY_CHECK(exits_[exit.beyond->cluster][level].door != exit.beyond);
      }
      ++level;
    }
  }
}

template class PortalPaths<Plane>;
template class PortalPaths<Sphere>;

}  // namespace nearway
