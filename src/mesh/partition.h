// The inside faces of a triangulation, divided into components.
#pragma once

#include <cstdint>
#include <vector>

#include "mesh/component.h"
#include "mesh/triangulation.h"

namespace nearway {

struct Partition {
  /// The faces of the first component, then of the second, and so on; then those outside.
  Triangulation triangulation;
  /// Each component's first face, and then the first face outside.
  std::vector<FaceId> starts;

  [[nodiscard]] std::size_t component_count() const { return starts.size() - 1; }
  [[nodiscard]] bool is_inside(FaceId face) const { return face < starts.back(); }
};

Partition partition(Triangulation triangulation, const IdVector<FaceId, std::uint8_t>& inside);

/// Its triangles are the component's faces, in order. A node that is not on the boundary gets no
/// vertex, and appears in them as `kNo<VertexId>`.
Component extract_component(const Partition& partition, ComponentId id);

}  // namespace nearway
