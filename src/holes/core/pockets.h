// Pockets are dead ends: the trees that hang off the cycles of the mesh's dual graph. Most
// triangles of a real coast lie in one, and no path goes in unless it ends there.
#pragma once

#include <cstdint>

#include "mesh/component.h"

namespace nearway {

/// Triangles are ranked so that each pocket is a range of ranks. A triangle in no pocket, which
/// lies on a way round a hole, has the range of all.
struct Pocket {
  std::uint32_t rank = 0;   ///< The triangle's own rank. The triangle is its pocket's *mouth*.
  std::uint32_t first = 0;  ///< The pocket's range of ranks, with both ends included.
  std::uint32_t last = ~std::uint32_t{0};

  [[nodiscard]] bool is_no_pocket() const { return last == Pocket().last; }
  [[nodiscard]] bool holds(std::uint32_t other) const { return first <= other && other <= last; }
};

/// For each triangle, the pocket that it is the mouth of. Unless `is_on`, none is in a pocket.
IdVector<TriangleId, Pocket> find_pockets(const Component& component, bool is_on);

}  // namespace nearway
