// An outline without its triangles: which polygon holds a point, and the nearest point of any.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "geometry/box.h"

namespace nearway {

/// A bounding-box hierarchy over runs of edges, packed along a space-filling curve as an R-tree is
/// by Kamel and Faloutsos (1993). It takes 10 bytes a vertex besides the outline.
class Shore {
 public:
  /// For a mesh's outline: no edges cross, and the inside is on their left.
  explicit Shore(std::vector<Polygon> outline);
  Shore(Shore&&) noexcept = default;
  Shore& operator=(Shore&&) noexcept = default;
  ~Shore() = default;

  [[nodiscard]] const std::vector<Polygon>& outline() const { return outline_; }

  /// The position in `outline()` of a polygon that holds the point, edges included. Exact. None if
  /// the point is outside or not finite.
  [[nodiscard]] std::optional<std::uint32_t> polygon_at(Point point) const;

  /// A point that some polygon holds, exactly, and that is the nearest but for rounding.
  /// Differences in x count `x_scale` times. There must be a polygon.
  [[nodiscard]] Point nearest(Point point, double x_scale = 1) const;

  /// Calls `visit(ring, i)` at least for each edge, from vertex i to the next, that meets the box.
  void for_each_edge_in(const Box& box,
                        const std::function<void(const Ring&, std::size_t)>& visit) const;

  /// False only if no edge meets the box.
  [[nodiscard]] bool may_meet(const Box& box) const;

 private:
  static constexpr std::uint32_t kRun = 8;

  struct Run {
    const Ring* ring;
    std::uint32_t first;
    std::uint32_t polygon;

    /// Calls `visit(from, to)`.
    void for_each_edge(auto visit) const;
  };

  /// Calls `visit(run)` for each run whose box has a `bound(box)` of at most `limit()`. The limit
  /// may shrink meanwhile.
  void search(auto bound, auto limit, auto visit) const;

  std::vector<Polygon> outline_;
  std::vector<Run> runs_;
  /// A tree whose root is box 1. The halves of box i are 2i and 2i + 1, and the last boxes are
  /// those of the runs.
  std::vector<Box> boxes_;
};

}  // namespace nearway
