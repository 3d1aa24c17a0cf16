// A face near any point, to start a walk from.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "base/check.h"
#include "geometry/box.h"
#include "mesh/triangulation.h"
#include "mesh/walk.h"

namespace nearway {

/// A grid in which each cell with many nodes holds a smaller grid, and each other cell knows the
/// face at its centre. O(m) time and space, and a bounded depth.
class StartGrid {
 public:
  explicit StartGrid(const Triangulation& mesh);

  /// The box of the rings.
  [[nodiscard]] const Box& box() const { return box_; }

  /// A face near a point of the box. `kNo<FaceId>` where faces are so thin that walking would not
  /// pay.
  [[nodiscard]] FaceId face_near(Point point) const {
    NEARWAY_ASSERT(box_.contains(point));
    const Spot spot = spot_of(point);
    int shift = kSpotBits - top_bits_;
    std::uint32_t cell = cells_[cell_of(spot, shift, top_bits_)];
    while (cell < kFace) {
      shift -= kInnerBits;
      cell = cells_[cell + cell_of(spot, shift, kInnerBits)];
    }
    return cell == raw(kNo<FaceId>) ? kNo<FaceId> : FaceId{cell - kFace};
  }

 private:
  /// A point in fixed-point coordinates, whose bits name its cell at each depth.
  struct Spot {
    std::uint32_t x;
    std::uint32_t y;
  };

  static constexpr int kSpotBits = 30;
  static constexpr int kInnerBits = 2;
  /// A cell's value is `kFace` plus a face's id, or else the position in `cells_` of the cell's own
  /// grid.
  static constexpr std::uint32_t kFace = 1U << 31;

  [[nodiscard]] Spot spot_of(Point p) const {
    return {static_cast<std::uint32_t>((p.x - box_.min.x) * scale_.x),
            static_cast<std::uint32_t>((p.y - box_.min.y) * scale_.y)};
  }

  /// The cell that holds a spot, in a grid of 2^bits cells a side, each 2^shift wide.
  static std::uint32_t cell_of(Spot spot, int shift, int bits) {
    const std::uint32_t mask = (1U << bits) - 1;
    return ((spot.y >> shift) & mask) << bits | ((spot.x >> shift) & mask);
  }

  std::uint32_t add_grid(const Triangulation& mesh, std::span<const Spot> nodes, Spot corner,
                         int shift, int bits, Walker& walker);

  Box box_;
  Point scale_;
  int top_bits_ = 0;
  std::vector<std::uint32_t> cells_;
};

}  // namespace nearway
