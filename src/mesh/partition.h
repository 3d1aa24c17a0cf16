// The inside faces of a triangulation, divided into components.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "base/check.h"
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

  /// The component and the triangle that an inside face is.
  [[nodiscard]] Location location(FaceId face) const {
    NEARWAY_ASSERT(is_inside(face));
    const auto start = std::ranges::upper_bound(starts, face) - 1;
    return {static_cast<ComponentId>(start - starts.begin()), TriangleId{raw(face) - raw(*start)}};
  }
};

/// Renumbers the faces by component. The faces of one component keep their order. Each id in
/// `followed` is changed to the face's new one.
Partition partition(Triangulation triangulation, const IdVector<FaceId, std::uint8_t>& inside,
                    std::span<FaceId> followed = {});

/// The component's triangles are its faces in the partition, in the same order.
Component extract_component(const Partition& partition, ComponentId id);

}  // namespace nearway
