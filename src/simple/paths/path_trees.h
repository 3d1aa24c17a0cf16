// The shortest-path trees from the two ends of a gate, within one cluster.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "simple/paths/corner.h"
#include "simple/paths/decomposition.h"

namespace nearway {

/// Where the paths from a point to a gate's two ends go.
struct Fork {
  /// The first and the last corner that they share, if any.
  const Corner* stem = nullptr;
  const Corner* apex = nullptr;
  /// The next of each, unless the apex is that end.
  ByHand<const Corner*> first{};
  ByHand<const Corner*> ends{};
};

/// Of several gates at once, if their subpolygons do not overlap. Only vertices that some path
/// turns at are kept.
class PathTrees {
 public:
  using DistanceFunction = double (*)(Point, Point);

  /// So that 16 bits can tell its corners apart.
  static constexpr std::uint32_t kMostTriangles = 2048;

  /// The part of a polygon that trees are grown in.
  struct Plot {
    const Component& polygon;
    const Decomposition& decomposition;
    DistanceFunction distance;
    /// No tree crosses a diagonal of this level or a lower one.
    int level;
    std::uint32_t triangles;
    /// Numbers them from 0.
    std::function<std::uint32_t(TriangleId)> position;
  };

  PathTrees(const Plot& plot, std::span<const SubpolygonId> gates);

  /// Of the first gate.
  [[nodiscard]] const Corner* end(Hand hand) const { return &corners_[hand]; }

  /// For a point of the triangle at that position. O(log m).
  [[nodiscard]] Fork fork(std::uint32_t position, Point from) const;

 private:
  class Builder;

  using Index = std::uint16_t;

  /// The funnel, in one tree, from the root to a triangle.
  struct Mouth {
    ByHand<Index> lowest;
    Index apex;
  };

  struct Seat {
    /// The left-hand one is missing where the right-hand one's apex is hidden.
    ByHand<Mouth> mouths;
    /// The right end of the triangle's gate, which the left end follows.
    Index ends;
  };

  static const Corner* tangent(const Corner* corners, const Mouth& mouth, Point to, Hand& chain);

  std::vector<Corner> corners_;
  std::vector<Seat> seats_;
};

}  // namespace nearway
