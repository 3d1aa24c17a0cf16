// The balanced decomposition: a simple polygon, halved by diagonals down to single triangles.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>

#include "mesh/component.h"
#include "simple/paths/hand.h"

namespace nearway {

enum class SubpolygonId : std::uint32_t {};

/// Its *gate* is the diagonal that parts it from its sibling.
struct Subpolygon {
  SubpolygonId first_half = kNo<SubpolygonId>;  ///< None for a single triangle.
  TriangleId at_gate{};        ///< The subpolygon's triangle that has the gate as an edge.
  std::int16_t level = -1;     ///< 0 for the two halves of the whole polygon.
  std::uint8_t gate_edge = 0;  ///< Of that triangle.

  /// Its ends, as seen from inside the subpolygon.
  [[nodiscard]] ByHand<VertexId> gate(const Component& polygon) const {
    const auto& vertices = polygon.triangles[at_gate].vertices;
    return {vertices[gate_edge], vertices[(gate_edge + 1) % 3]};
  }

  [[nodiscard]] bool is_triangle() const { return first_half == kNo<SubpolygonId>; }
  [[nodiscard]] SubpolygonId half(unsigned which) const {
    return SubpolygonId{raw(first_half) + which};
  }
};

class Decomposition {
 public:
  /// Halves of at most two thirds bring 2^32 triangles down to one in fewer levels than this.
  static constexpr int kMaxLevels = 64;
  static constexpr SubpolygonId kWhole{0};

  /// O(m log m).
  explicit Decomposition(const Component& polygon);

  const Subpolygon& operator[](SubpolygonId subpolygon) const { return subpolygons_[subpolygon]; }
  [[nodiscard]] std::size_t size() const { return subpolygons_.size(); }

  static SubpolygonId sibling(SubpolygonId subpolygon) {
    return SubpolygonId{((raw(subpolygon) - 1) ^ 1U) + 1};
  }

  /// Which of the two halves at that level holds the triangle.
  [[nodiscard]] unsigned half_of(TriangleId triangle, int level) const {
    return (routes_[triangle] >> (kMaxLevels - 1 - level)) & 1U;
  }

  /// The level of the diagonal that parts two different triangles.
  [[nodiscard]] int parting_level(TriangleId a, TriangleId b) const {
    return std::countl_zero(routes_[a] ^ routes_[b]);
  }

 private:
  IdVector<SubpolygonId, Subpolygon> subpolygons_;
  /// Each triangle's halves, one bit a level from the highest bit down.
  IdVector<TriangleId, std::uint64_t> routes_;
};

/// The index of the triangle's edge that it shares with a neighbour.
inline unsigned edge_toward(const Triangle& triangle, TriangleId neighbor) {
  return std::ranges::find(triangle.neighbors, neighbor) - triangle.neighbors.begin();
}

}  // namespace nearway
