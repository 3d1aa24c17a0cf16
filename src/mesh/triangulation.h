// A triangulation of a box around the domain, sea as well as land, in flat arrays.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "geometry/ids.h"
#include "nearway/geometry.h"

namespace nearway {

/// A vertex of the triangulation. Unlike a component's vertices, no two are at the same point.
enum class NodeId : std::uint32_t {};
/// A triangle of the triangulation, inside the domain or not.
enum class FaceId : std::uint32_t {};
/// One side of a face, directed so that the face is on its left.
enum class EdgeId : std::uint32_t {};

constexpr EdgeId edge_of(FaceId face, std::uint32_t side) { return EdgeId{raw(face) * 4 + side}; }
constexpr FaceId face_of(EdgeId edge) { return FaceId{raw(edge) / 4}; }
constexpr std::uint32_t side_of(EdgeId edge) { return raw(edge) % 4; }

/// (side + 1) % 3 and (side + 2) % 3, read from a table of bits.
constexpr std::uint32_t next_side(std::uint32_t side) { return (0b00'10'01U >> (2 * side)) & 3; }
constexpr std::uint32_t last_side(std::uint32_t side) { return (0b01'00'10U >> (2 * side)) & 3; }

/// The following edge of the same face.
constexpr EdgeId next(EdgeId edge) { return edge_of(face_of(edge), next_side(side_of(edge))); }

struct Face {
  /// Anticlockwise. Side i runs from `nodes[i]` to the next.
  std::array<NodeId, 3> nodes;
  /// Each side as the neighbouring face sees it, or `kNo<EdgeId>` on the box.
  std::array<EdgeId, 3> twins;
};

struct Triangulation {
  /// The last nodes are the corners of the box, which no ring touches.
  static constexpr std::size_t kCorners = 4;

  IdVector<NodeId, Point> points;
  IdVector<FaceId, Face> faces;

  [[nodiscard]] NodeId from(EdgeId edge) const { return faces[face_of(edge)].nodes[side_of(edge)]; }
  [[nodiscard]] NodeId to(EdgeId edge) const { return from(next(edge)); }
  [[nodiscard]] EdgeId twin(EdgeId edge) const { return faces[face_of(edge)].twins[side_of(edge)]; }
};

}  // namespace nearway
