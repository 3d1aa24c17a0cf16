// Point location by jump and walk (Mücke, Saias and Zhu 1996): a grid gives a face nearby, and a
// short walk goes on from there. If the walk grows long, an interval tree takes over.
#pragma once

#include <optional>
#include <span>

#include "base/lazy.h"
#include "mesh/interval_tree.h"
#include "mesh/mesh.h"
#include "mesh/partition.h"
#include "mesh/start_grid.h"
#include "mesh/walk.h"

namespace nearway {

class Locator {
 public:
  /// The grid must have been built on the partition's triangulation.
  Locator(Partition partition, StartGrid grid);
  Locator(const Locator&) = delete;
  Locator& operator=(const Locator&) = delete;

  [[nodiscard]] const Partition& partition() const { return partition_; }

  /// As `Mesh::locate`.
  [[nodiscard]] std::optional<Location> locate(Point point) const;
  void locate(std::span<const Point> points, std::span<std::optional<Located>> found) const;

  /// The nearest point of the domain, as `Shore::nearest` gives it. This needs no structure of its
  /// own, and is quick only for a point that is just outside. There must be a component.
  [[nodiscard]] Point nearest(Point point) const;

  /// Reports a fault unless the triangulation is sound, and each node of the domain is found.
  void check() const;

 private:
  [[nodiscard]] bool holds(FaceId face, Point point) const {
    return Walker{face, 0}.walk(partition_.triangulation, point);
  }
  [[nodiscard]] FaceId find_face(Point point) const;

  /// For a point in an outside face: an inside face that also holds it, or else `kNo<FaceId>`.
  [[nodiscard]] FaceId step_inside(FaceId face, Point point) const;

  Partition partition_;
  /// For each node, an inside face that has the node as a corner, or none.
  IdVector<NodeId, FaceId> homes_;
  StartGrid grid_;
  /// Built when a walk first fails, which on most domains is never.
  Lazy<IntervalTree> tree_;
};

}  // namespace nearway
