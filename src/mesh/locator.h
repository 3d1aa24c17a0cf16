// The triangle that holds a point: a short walk from a grid, or else a search.
#pragma once

#include <mutex>
#include <optional>

#include "mesh/interval_tree.h"
#include "mesh/mesh.h"
#include "mesh/partition.h"
#include "mesh/start_grid.h"

namespace nearway {

class Locator {
 public:
  /// The grid is that of the partition's triangulation.
  Locator(Partition partition, StartGrid grid);

  [[nodiscard]] const Partition& partition() const { return partition_; }

  /// As `Mesh::locate`.
  [[nodiscard]] std::optional<Location> locate(Point point) const;
  void locate(std::span<const Point> points, std::span<std::optional<Located>> found) const;

  /// As `Shore::nearest`, with no structure of its own, for a point that is only just outside.
  /// There must be a component.
  [[nodiscard]] Point nearest(Point point) const;

 private:
  [[nodiscard]] FaceId find_face(Point point) const;

  /// For a point in an outside face: an inside face that also holds it, or else `kNo<FaceId>`.
  [[nodiscard]] FaceId step_inside(FaceId face, Point point) const;

  Partition partition_;
  /// An inside face at each node that has one.
  IdVector<NodeId, FaceId> homes_;
  StartGrid grid_;
  /// Built when a walk first fails, which on most domains is never.
  mutable std::optional<IntervalTree> tree_;
  mutable std::once_flag tree_built_;
};

}  // namespace nearway
