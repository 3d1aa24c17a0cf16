// The point of a mesh that is nearest to one outside it.
#pragma once

#include <array>
#include <vector>

#include "mesh/mesh.h"

namespace nearway {

/// Boxes round runs of boundary edges, as a complete binary tree.
class Shore {
 public:
  /// The mesh must outlive this.
  explicit Shore(const Mesh& mesh);

  /// A point that the mesh holds, exactly, and that is the nearest but for rounding. Differences
  /// in x count `x_scale` times.
  [[nodiscard]] Point nearest(Point point, double x_scale = 1) const;

 private:
  /// A boundary edge, and then the third corner of its triangle.
  using Edge = std::array<const Point*, 3>;
  static constexpr std::size_t kRun = 8;

  std::vector<Edge> edges_;
  std::vector<Box> boxes_;  ///< From 1. The second half are the runs.
};

}  // namespace nearway
