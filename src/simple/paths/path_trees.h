// For every subpolygon of the decomposition, the shortest-path trees rooted at the two ends of its
// gate.
//
// The trees of small subpolygons are half of the whole, and most are never needed. So within a
// *cluster*, a largest subpolygon of at most 2,048 triangles, each level waits until one of its
// trees is.
#pragma once

#include <cstdint>
#include <vector>

#include "base/lazy.h"
#include "base/work.h"
#include "simple/paths/decomposition.h"
#include "simple/paths/pool.h"

namespace nearway {

enum class CornerId : std::uint32_t {};

/// A vertex in one tree. Only vertices that some path turns at are kept.
struct Corner {
  double distance = 0;  ///< From the root.
  VertexId vertex{};
  CornerId parent = kNo<CornerId>;
  /// An ancestor, chosen so that any other is O(log m) steps and jumps away (Myers 1983).
  CornerId jump{};
  std::uint32_t depth = 0;
  /// If the vertex cannot see the gate: where its paths to the two ends part, in each tree.
  /// Behind such a corner the trees agree, so only the right-hand one goes on.
  ByHand<CornerId> apex = {kNo<CornerId>, kNo<CornerId>};

  [[nodiscard]] bool is_hidden() const { return apex[kRight] != kNo<CornerId>; }
};

class PathTrees {
 public:
  using DistanceFunction = double (*)(Point, Point);

  /// O(m log m) space. The polygon and its subpolygons must outlive the trees.
  PathTrees(const Component& polygon, const Decomposition& decomposition,
            DistanceFunction distance);

  const Corner& operator[](CornerId corner) const { return corners_[raw(corner)]; }
  [[nodiscard]] Point point(CornerId corner) const { return points_[(*this)[corner].vertex]; }

  /// The first corner on the way from a point to each end of the gate at that level. The left one
  /// is missing where the right one is hidden. O(log m).
  [[nodiscard]] ByHand<CornerId> first_corners(int level, TriangleId triangle, Point from) const;

  /// Where the two paths that start with these corners part; missing if they part at once.
  [[nodiscard]] ByHand<CornerId> apex(ByHand<CornerId> first) const {
    const Corner& right = (*this)[first[kRight]];
    if (right.is_hidden() || right.vertex != (*this)[first[kLeft]].vertex) return right.apex;
    return first;
  }

  /// Climbs from a corner, no higher than `top_depth`, for as long as `holds` is true of the
  /// corners that it steps to. Once false, `holds` must stay false. O(log m) calls.
  template <class Predicate>
  CornerId climb(CornerId from, std::uint32_t top_depth, Predicate holds) const {
    while ((*this)[from].depth > top_depth && holds((*this)[from].parent)) {
      ++work_done.comparisons;
      const Corner& corner = (*this)[from];
      const bool jumps = corner.jump != corner.parent && (*this)[corner.jump].depth >= top_depth &&
                         holds(corner.jump);
      from = jumps ? corner.jump : corner.parent;
    }
    return from;
  }

  [[nodiscard]] CornerId ancestor(CornerId of, std::uint32_t depth) const {
    return climb(of, depth, [](CornerId) { return true; });
  }

 private:
  class Builder;

  /// The two lowest corners, in one tree, of the funnel from the root to a triangle.
  using Mouth = ByHand<CornerId>;

  [[nodiscard]] CornerId common_ancestor(Mouth mouth) const;
  [[nodiscard]] CornerId tangent(Mouth mouth, Point to) const;

  /// Where a triangle's mouths are, level by level: first in `mouths_`, then one in each of its
  /// cluster's levels.
  struct Shelf {
    std::size_t first = 0;
    std::uint32_t cluster = 0;
    std::uint16_t position = 0;
    std::int16_t cluster_level = 0;
  };

  struct Cluster {
    SubpolygonId subpolygon{};
    std::uint16_t triangles = 0;
    std::vector<Lazy<std::vector<Mouth>>> levels = {};
  };

  /// Returns the subpolygons whose trees do not wait: the clusters, and those above them.
  std::vector<SubpolygonId> find_clusters();
  [[nodiscard]] Mouth mouth(int level, TriangleId triangle) const;

  const Component& polygon_;
  const IdVector<VertexId, Point>& points_;
  const Decomposition& decomposition_;
  DistanceFunction distance_;
  IdVector<TriangleId, Shelf> shelves_;
  std::vector<Cluster> clusters_;
  /// Mouths in the right-hand trees. One that needs both trees is instead no corner followed by a
  /// position in `open_mouths_`.
  std::vector<Mouth> mouths_;

  /// These begin with a root for every vertex, which all trees rooted there share. The order of the
  /// rest depends on threads and on queries, so nothing may depend on it.
  mutable Pool<Corner> corners_;
  mutable Pool<ByHand<Mouth>> open_mouths_;
};

}  // namespace nearway
