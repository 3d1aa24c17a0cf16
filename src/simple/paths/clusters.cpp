#include "simple/paths/clusters.h"

#include <algorithm>
#include <utility>

#include "base/check.h"
#include "base/stop.h"
#include "simple/policy.h"

namespace nearway {

static_assert(simple::kClusterSize <= PathTrees::kMostTriangles);

Clusters::Clusters(const Component& polygon, const Decomposition& decomposition,
                   PathTrees::DistanceFunction distance, const Switches& switches)
    : polygon_(polygon),
      decomposition_(decomposition),
      distance_(distance),
      checks_invariants_(switches.checks_invariants),
      seats_(polygon.triangles.size()) {
  const std::size_t most_triangles =
      std::clamp<std::size_t>(switches.budget(simple::kClusterSize), 1, PathTrees::kMostTriangles);
  for (const SubpolygonId id : divide(most_triangles)) {
    const ClusterId cluster = seats_[decomposition[id].at_portal].cluster();
    clusters_[cluster].doors.push_back({id, cluster});
  }
}

std::vector<SubpolygonId> Clusters::divide(std::uint32_t most_triangles) {
  // Halves come after their subpolygon.
  IdVector<SubpolygonId, std::uint32_t> sizes(decomposition_.size(), 1);
  for (std::uint32_t i = decomposition_.size(); i-- > 0;) {
    const Subpolygon& subpolygon = decomposition_[SubpolygonId{i}];
    if (!subpolygon.is_triangle())
      sizes[SubpolygonId{i}] = sizes[subpolygon.half(0)] + sizes[subpolygon.half(1)];
  }
  std::vector<SubpolygonId> large;
  for (std::vector stack{std::pair(Decomposition::kWhole, false)}; !stack.empty();) {
    stop_point();
    const auto [id, is_within] = stack.back();
    stack.pop_back();
    const Subpolygon& subpolygon = decomposition_[id];
    const bool is_small = sizes[id] <= most_triangles;
    if (!is_within && id != Decomposition::kWhole) large.push_back(id);
    if (is_small && !is_within) clusters_.push_back({id, subpolygon.level});
    if (!subpolygon.is_triangle()) {
      stack.insert(stack.end(), {{subpolygon.half(0), is_small}, {subpolygon.half(1), is_small}});
      continue;
    }
    Cluster& cluster = clusters_.back();
    seats_[subpolygon.at_portal] = {static_cast<std::uint32_t>(size() - 1), cluster.triangles++};
    cluster.levels.resize(
        std::max<std::size_t>(cluster.levels.size(), subpolygon.level - cluster.level));
  }
  return large;
}

const Clusters::Door& Clusters::door(SubpolygonId subpolygon) const {
  const Cluster& cluster = clusters_[seats_[decomposition_[subpolygon].at_portal].cluster()];
  const auto found = std::ranges::find(cluster.doors, subpolygon, &Door::subpolygon);
  NEARWAY_ASSERT(found != cluster.doors.end());
  return *found;
}

PathTrees::Plot Clusters::plot(const Cluster& cluster) const {
  return {polygon_,          decomposition_,
          distance_,         cluster.level,
          cluster.triangles, [this](TriangleId id) { return seats_[id].position; },
          checks_invariants_};
}

PathTrees Clusters::grow(const Cluster& cluster, int level) const {
  std::vector<SubpolygonId> portals;
  for (std::vector stack{cluster.subpolygon}; !stack.empty();) {
    const Subpolygon& subpolygon = decomposition_[stack.back()];
    if (subpolygon.level == level) portals.push_back(stack.back());
    stack.pop_back();
    if (subpolygon.level < level && !subpolygon.is_triangle())
      stack.insert(stack.end(), {subpolygon.half(0), subpolygon.half(1)});
  }
  return {plot(cluster), portals};
}

void Clusters::check() const {
  IdVector<ClusterId, std::vector<bool>> is_taken;
  for (const Cluster& cluster : clusters_) {
    is_taken.emplace_back(cluster.triangles);
    for (const Door& own : cluster.doors) {
      NEARWAY_CHECK(&door(own.subpolygon) == &own);
      NEARWAY_CHECK(door(Decomposition::sibling(own.subpolygon)).cluster != own.cluster);
    }
  }
  for (const Seat seat : seats_) {
    std::vector<bool>& taken = is_taken[seat.cluster()];
    NEARWAY_CHECK(seat.position < taken.size() && !taken[seat.position]);
    taken[seat.position] = true;
  }
}

}  // namespace nearway
