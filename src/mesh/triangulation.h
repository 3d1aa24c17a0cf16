// A triangulation of a box around the domain, sea as well as land, in flat arrays.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "base/ids.h"
#include "nearway/geometry.h"

namespace nearway {

/// A vertex of the triangulation. Unlike a component's vertices, no two are at the same point.
enum class NodeId : std::uint32_t {};
/// A triangle of the triangulation, inside the domain or not.
enum class FaceId : std::uint32_t {};
/// One side of a face, directed so that the face is on its left.
enum class SideId : std::uint32_t {};

constexpr SideId side_id(FaceId face, std::uint32_t side) { return SideId{raw(face) * 4 + side}; }
constexpr FaceId face_of(SideId edge) { return FaceId{raw(edge) / 4}; }
constexpr std::uint32_t side_of(SideId edge) { return raw(edge) % 4; }

/// (side + 1) % 3 and (side + 2) % 3, read from a table of bits.
constexpr std::uint32_t next_side(std::uint32_t side) { return (0b00'10'01U >> (2 * side)) & 3; }
constexpr std::uint32_t last_side(std::uint32_t side) { return (0b01'00'10U >> (2 * side)) & 3; }

/// The following edge of the same face.
constexpr SideId next(SideId edge) { return side_id(face_of(edge), next_side(side_of(edge))); }

struct Face {
  /// Anticlockwise. Side i runs from `nodes[i]` to the next.
  std::array<NodeId, 3> nodes;
  /// Each side as the neighbouring face sees it, or `kNo<SideId>` on the box.
  std::array<SideId, 3> twins;
};

struct Triangulation {
  /// The last nodes are the corners of the box, which no ring touches.
  static constexpr std::size_t kCorners = 4;

  IdVector<NodeId, Point> points;
  IdVector<FaceId, Face> faces;

  /// The points of all nodes but the corners of the box.
  [[nodiscard]] std::span<const Point> plotted() const {
    return std::span(points).first(points.size() - kCorners);
  }

  [[nodiscard]] NodeId from(SideId edge) const { return faces[face_of(edge)].nodes[side_of(edge)]; }
  [[nodiscard]] NodeId to(SideId edge) const { return from(next(edge)); }
  [[nodiscard]] SideId twin(SideId edge) const { return faces[face_of(edge)].twins[side_of(edge)]; }
};

}  // namespace nearway
