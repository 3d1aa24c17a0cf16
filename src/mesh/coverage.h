// Which faces of an overlay lie in the union of its polygons.
#pragma once

#include <cstdint>
#include <vector>

#include "mesh/overlay.h"
#include "nearway/domain.h"

namespace nearway {

struct Coverage {
  /// A polygon covers a face that its outer ring winds around, and none of its holes does.
  IdVector<FaceId, std::uint8_t> inside;
  /// Whether some part of a ring may have the inside all around it, as a shared border does.
  bool has_seams = false;
  /// The polygons that have a hole outside their outer ring.
  std::vector<Repair> repairs;
};

/// How the polygons make the inside. They come in the order: plain, opened, closed, clips, the
/// frame.
struct Roles {
  std::size_t opened = 0;
  std::size_t closed = 0;
  std::size_t clips = 0;
  bool has_frame = false;
  /// Whether the inside is what the plain ones leave, and not what they cover.
  bool is_barred = false;

  /// How many are not plain.
  [[nodiscard]] std::size_t shaping() const {
    return opened + closed + clips + (has_frame ? 1 : 0);
  }
};

Coverage find_coverage(const Overlay& overlay, Roles roles);

}  // namespace nearway
