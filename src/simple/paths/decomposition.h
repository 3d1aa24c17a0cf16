// The balanced decomposition (Chazelle 1982; the paper's Section 2): a simple polygon, halved by
// diagonals down to single triangles.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>

#include "base/check.h"
#include "mesh/component.h"
#include "simple/paths/hand.h"

namespace nearway {

enum class SubpolygonId : std::uint32_t {};

/// A node of the decomposition. Its *portal* is the diagonal that parts it from its sibling.
struct Subpolygon {
  SubpolygonId first_half = kNo<SubpolygonId>;  ///< None for a single triangle.
  TriangleId at_portal{};        ///< The subpolygon's triangle that has the portal as an edge.
  std::int16_t level = -1;       ///< 0 for the two halves of the whole polygon.
  std::uint8_t portal_edge = 0;  ///< Which edge of `at_portal` the portal is.

  /// The ends of the portal, as seen from inside the subpolygon.
  [[nodiscard]] ByHand<VertexId> portal(const Component& polygon) const {
    const auto& vertices = polygon.triangles[at_portal].vertices;
    return {vertices[portal_edge], vertices[(portal_edge + 1) % 3]};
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
    NEARWAY_ASSERT(subpolygon != kWhole);
    return SubpolygonId{((raw(subpolygon) - 1) ^ 1U) + 1};
  }

  /// Which of the two halves at a level holds the triangle.
  [[nodiscard]] unsigned half_of(TriangleId triangle, int level) const {
    return (routes_[triangle] >> (kMaxLevels - 1 - level)) & 1U;
  }

  /// The level of the diagonal that parts two different triangles.
  [[nodiscard]] int parting_level(TriangleId a, TriangleId b) const {
    NEARWAY_ASSERT(a != b);
    return std::countl_zero(routes_[a] ^ routes_[b]);
  }

  /// Reports a fault unless each portal is a diagonal that halves its parent evenly. O(m log m).
  void check(const Component& polygon) const;

 private:
  IdVector<SubpolygonId, Subpolygon> subpolygons_;
  /// The half that holds each triangle at each level, one bit a level from the highest bit down.
  IdVector<TriangleId, std::uint64_t> routes_;
};

/// The index of the edge that a triangle shares with a neighbour.
inline unsigned edge_toward(const Triangle& triangle, TriangleId neighbor) {
  NEARWAY_ASSERT(std::ranges::count(triangle.neighbors, neighbor) == 1);
  return std::ranges::find(triangle.neighbors, neighbor) - triangle.neighbors.begin();
}

}  // namespace nearway
