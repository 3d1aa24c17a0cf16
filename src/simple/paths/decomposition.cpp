#include "simple/paths/decomposition.h"

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "base/check.h"
#include "base/stop.h"
#include "simple/paths/balanced_splits.h"

namespace nearway {
namespace {

/// The triangles as a tree under triangle 0.
std::vector<std::uint32_t> dual_tree(const Component& polygon) {
  std::vector<std::uint32_t> parents(polygon.triangles.size(), kNoParent);
  for (std::vector<TriangleId> stack = {TriangleId{0}}; !stack.empty();) {
    stop_point();
    const TriangleId triangle = stack.back();
    stack.pop_back();
    for (const TriangleId neighbor : polygon.triangles[triangle].neighbors) {
      if (neighbor != kNo<TriangleId> && raw(neighbor) != parents[raw(triangle)]) {
        parents[raw(neighbor)] = raw(triangle);
        stack.push_back(neighbor);
      }
    }
  }
  return parents;
}

}  // namespace

Decomposition::Decomposition(const Component& polygon) : routes_(polygon.triangles.size()) {
  NEARWAY_ASSERT(polygon.is_simple());
  const std::vector<std::uint32_t> parents = dual_tree(polygon);
  const std::vector<Split> splits = balanced_splits(parents, std::array{0U});
  subpolygons_.resize(splits.size());

  for (std::vector stack{std::pair(kWhole, std::uint64_t{0})}; !stack.empty();) {
    stop_point();
    const auto [id, route] = stack.back();
    stack.pop_back();
    const auto [node, halves] = splits[raw(id)];
    if (halves == 0) {
      routes_[TriangleId{node}] = route;
      continue;
    }
    Subpolygon& subpolygon = subpolygons_[id];
    subpolygon.first_half = SubpolygonId{halves};
    const std::array sides = {TriangleId{parents[node]}, TriangleId{node}};
    for (const unsigned which : {0U, 1U}) {
      Subpolygon& half = subpolygons_[subpolygon.half(which)];
      half.at_portal = sides[which];
      half.portal_edge = edge_toward(polygon.triangles[sides[which]], sides[1 - which]);
      half.level = static_cast<std::int16_t>(subpolygon.level + 1);
      stack.emplace_back(subpolygon.half(which),
                         route | std::uint64_t{which} << (kMaxLevels - 1 - half.level));
    }
  }
}

void Decomposition::check(const Component& polygon) const {
  IdVector<SubpolygonId, std::size_t> sizes(size(), 1);
  for (std::uint32_t i = size(); i-- > 0;) {
    const Subpolygon& subpolygon = subpolygons_[SubpolygonId{i}];
    if (subpolygon.is_triangle()) continue;
    NEARWAY_CHECK(raw(subpolygon.first_half) > i);
    for (const unsigned which : {0U, 1U}) {
      const Subpolygon& half = subpolygons_[subpolygon.half(which)];
      const Subpolygon& beyond = subpolygons_[sibling(subpolygon.half(which))];
      NEARWAY_CHECK(half.level == subpolygon.level + 1);
      NEARWAY_CHECK(polygon.triangles[half.at_portal].neighbors[half.portal_edge] ==
                    beyond.at_portal);
      NEARWAY_CHECK(half_of(half.at_portal, half.level) == which);
      NEARWAY_CHECK(parting_level(half.at_portal, beyond.at_portal) == half.level);
    }
    const auto [small, large] = std::minmax({sizes[subpolygon.half(0)], sizes[subpolygon.half(1)]});
    sizes[SubpolygonId{i}] = small + large;
    NEARWAY_CHECK(large <= 2 * small + 1);
  }
  NEARWAY_CHECK(sizes[kWhole] == polygon.triangles.size());
}

}  // namespace nearway
