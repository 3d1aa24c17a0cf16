// Halves a tree again and again by cutting one edge, which is a centroid decomposition. It gives
// both the polygon's balanced decomposition and the search structure of a Voronoi forest.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace nearway {

/// A connected set of a tree's nodes.
struct Split {
  /// The node whose edge to its parent is cut, or the only node if there are no halves.
  std::uint32_t node = 0;
  /// The position of the first of the two halves, or 0 for a single node. The second half holds
  /// `node`.
  std::uint32_t halves = 0;
};

inline constexpr std::uint32_t kNoParent = ~std::uint32_t{0};

/// Split i is the whole tree under `roots[i]`, and a split's halves come after it. If no node has
/// more than three neighbours, no half has more than two thirds of the nodes, rounded up. O(n log
/// n).
std::vector<Split> balanced_splits(std::span<const std::uint32_t> parents,
                                   std::span<const std::uint32_t> roots);

}  // namespace nearway
