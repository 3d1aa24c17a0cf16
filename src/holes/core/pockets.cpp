#include "holes/core/pockets.h"

#include <algorithm>
#include <vector>

namespace nearway {

IdVector<TriangleId, Pocket> find_pockets(const Component& component, bool is_on) {
  const auto& triangles = component.triangles;
  // Peel off triangles with one neighbour left, each of which is then its parent.
  IdVector<TriangleId, int> ways;
  std::vector<TriangleId> peeled;
  for (const Triangle& triangle : triangles) {
    const TriangleId id =
        ways.add(3 - static_cast<int>(std::ranges::count(triangle.neighbors, kNo<TriangleId>)));
    if (ways[id] == 1 && is_on) peeled.push_back(id);
  }
  IdVector<TriangleId, TriangleId> parents(triangles.size(), kNo<TriangleId>);
  IdVector<TriangleId, std::uint32_t> sizes(triangles.size(), 1);
  for (std::size_t i = 0; i < peeled.size(); ++i) {
    const TriangleId id = peeled[i];
    ways[id] = 0;
    for (const TriangleId parent : triangles[id].neighbors) {
      if (parent == kNo<TriangleId> || ways[parent] == 0) continue;
      parents[id] = parent;
      sizes[parent] += sizes[id];
      if (--ways[parent] == 1) peeled.push_back(parent);
    }
  }

  IdVector<TriangleId, Pocket> pockets(triangles.size());
  IdVector<TriangleId, std::uint32_t> next_ranks(triangles.size());
  std::uint32_t count = 0;
  for (TriangleId id{0}; raw(id) < triangles.size(); id = TriangleId{raw(id) + 1}) {
    if (parents[id] != kNo<TriangleId>) continue;
    pockets[id].rank = count;
    next_ranks[id] = count + 1;
    count += sizes[id];
  }
  for (auto id = peeled.rbegin(); id != peeled.rend(); ++id) {
    if (parents[*id] == kNo<TriangleId>) continue;
    const std::uint32_t rank = next_ranks[parents[*id]];
    next_ranks[parents[*id]] += sizes[*id];
    next_ranks[*id] = rank + 1;
    pockets[*id] = {rank, rank, rank + sizes[*id] - 1};
  }
  return pockets;
}

}  // namespace nearway
