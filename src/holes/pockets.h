// Dead ends. Most triangles of a real coast lie in one, and no path goes in unless it ends there.
#pragma once

#include <cstdint>

#include "mesh/component.h"

namespace nearway {

/// Triangles are ranked so that each pocket is a range. One that lies on a way round a hole has
/// the range of all.
struct Pocket {
  std::uint32_t rank = 0;  ///< The triangle's own.
  std::uint32_t first = 0;
  std::uint32_t last = ~std::uint32_t{0};

  [[nodiscard]] bool is_everything() const { return last == Pocket().last; }
  [[nodiscard]] bool holds(std::uint32_t other) const { return first <= other && other <= last; }
};

/// For each triangle, the pocket that it is the mouth of.
IdVector<TriangleId, Pocket> find_pockets(const Component& component);

}  // namespace nearway
