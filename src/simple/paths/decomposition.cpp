#include "simple/paths/decomposition.h"

#include <vector>

#include "simple/paths/balanced_splits.h"

namespace nearway {
namespace {

/// The triangles as a tree under triangle 0.
std::vector<std::uint32_t> dual_tree(const Component& polygon) {
  std::vector<std::uint32_t> parents(polygon.triangles.size(), kNoParent);
  for (std::vector<TriangleId> stack = {TriangleId{0}}; !stack.empty();) {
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
  const std::vector<std::uint32_t> parents = dual_tree(polygon);
  const std::vector<Split> splits = balanced_splits(parents, std::array{0U});
  subpolygons_.resize(splits.size());
  IdVector<SubpolygonId, std::uint64_t> routes(splits.size());

  for (std::uint32_t i = 0; i < splits.size(); ++i) {
    const SubpolygonId id{i};
    const auto [node, halves] = splits[i];
    if (halves == 0) {
      routes_[TriangleId{node}] = routes[id];
      continue;
    }
    Subpolygon& subpolygon = subpolygons_[id];
    subpolygon.first_half = SubpolygonId{halves};
    const std::array sides = {TriangleId{parents[node]}, TriangleId{node}};
    for (const unsigned which : {0U, 1U}) {
      const Triangle& triangle = polygon.triangles[sides[which]];
      const unsigned edge = edge_toward(triangle, sides[1 - which]);
      Subpolygon& half = subpolygons_[subpolygon.half(which)];
      half.at_gate = sides[which];
      half.gate = {triangle.vertices[edge], triangle.vertices[(edge + 1) % 3]};
      half.level = subpolygon.level + 1;
      routes[subpolygon.half(which)] = routes[id] | std::uint64_t{which}
                                                        << (kMaxLevels - 1 - half.level);
    }
  }
}

}  // namespace nearway
