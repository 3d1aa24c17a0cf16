// The shortest-path trees from the two ends of a portal, within one cluster. They grow by splitting
// funnels (Guibas, Hershberger, Leven, Sharir and Tarjan 1987).
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "simple/paths/corner.h"
#include "simple/paths/decomposition.h"

namespace nearway {

/// Where the paths from a point to a portal's two ends go.
struct Fork {
  /// The first and the last corner that they share, if any.
  const Corner* stem = nullptr;
  const Corner* apex = nullptr;
  /// The corner after the apex on each path. Null if the apex is that end of the portal.
  ByHand<const Corner*> first{};
  ByHand<const Corner*> ends{};
};

/// One object may hold the trees of several portals, if their subpolygons do not overlap. It keeps
/// only the vertices that some path turns at.
class PathTrees {
 public:
  using DistanceFunction = double (*)(Point, Point);

  /// The most triangles in a plot, so that 16 bits can tell its corners apart.
  static constexpr std::uint32_t kMostTriangles = 2048;

  /// The part of a polygon that trees are grown in.
  struct Plot {
    const Component& polygon;
    const Decomposition& decomposition;
    DistanceFunction distance;
    /// No tree crosses a diagonal of this level or a lower one.
    int level;
    std::uint32_t triangles;
    /// Numbers the plot's triangles from 0.
    std::function<std::uint32_t(TriangleId)> position;
    bool checks_invariants;
  };

  PathTrees(const Plot& plot, std::span<const SubpolygonId> portals);

  /// An end of the first portal.
  [[nodiscard]] const Corner* end(Hand hand) const { return &corners_[hand]; }

  /// The paths from a point in the triangle that has the given position. O(log m).
  [[nodiscard]] Fork fork(std::uint32_t position, Point from) const;

 private:
  class Builder;

  using Index = std::uint16_t;

  /// The funnel, in one tree, from the root to a triangle.
  struct Mouth {
    ByHand<Index> lowest;
    Index apex;
  };

  /// What a triangle needs of the trees.
  struct Seat {
    /// The left-hand mouth is unset where the apex of the right-hand one is hidden.
    ByHand<Mouth> mouths;
    /// The corner at the right end of the triangle's portal. The left end is the next corner.
    Index ends;
  };

  /// Reports a fault unless each corner's depth, jump and distance follow from its parent's, and
  /// every path turns at each of its corners.
  void check(DistanceFunction distance) const;

  static const Corner* tangent(const Corner* corners, const Mouth& mouth, Point to, Hand& chain);

  std::vector<Corner> corners_;
  std::vector<Seat> seats_;
};

}  // namespace nearway
