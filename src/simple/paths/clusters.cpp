#include "simple/paths/clusters.h"

#include <algorithm>
#include <utility>

namespace nearway {

static_assert(Clusters::kUsualSize <= PathTrees::kMostTriangles);

Clusters::Clusters(const Component& polygon, const Decomposition& decomposition,
                   PathTrees::DistanceFunction distance, std::uint32_t most_triangles)
    : polygon_(polygon),
      decomposition_(decomposition),
      distance_(distance),
      seats_(polygon.triangles.size()) {
  for (const SubpolygonId id : divide(most_triangles)) {
    const ClusterId cluster = seats_[decomposition[id].at_gate].cluster();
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
    seats_[subpolygon.at_gate] = {static_cast<std::uint32_t>(size() - 1), cluster.triangles++};
    cluster.levels.resize(
        std::max<std::size_t>(cluster.levels.size(), subpolygon.level - cluster.level));
  }
  return large;
}

const Clusters::Door& Clusters::door(SubpolygonId subpolygon) const {
  const Cluster& cluster = clusters_[seats_[decomposition_[subpolygon].at_gate].cluster()];
  return *std::ranges::find(cluster.doors, subpolygon, &Door::subpolygon);
}

PathTrees::Plot Clusters::plot(const Cluster& cluster) const {
  return {polygon_,      decomposition_,    distance_,
          cluster.level, cluster.triangles, [this](TriangleId id) { return seats_[id].position; }};
}

PathTrees Clusters::grow(const Cluster& cluster, int level) const {
  std::vector<SubpolygonId> gates;
  for (std::vector stack{cluster.subpolygon}; !stack.empty();) {
    const Subpolygon& subpolygon = decomposition_[stack.back()];
    if (subpolygon.level == level) gates.push_back(stack.back());
    stack.pop_back();
    if (subpolygon.level < level && !subpolygon.is_triangle())
      stack.insert(stack.end(), {subpolygon.half(0), subpolygon.half(1)});
  }
  return {plot(cluster), gates};
}

}  // namespace nearway
