// Which faces of an overlay lie in the union of its polygons, by the nonzero winding rule.
#pragma once

#include <cstdint>
#include <vector>

#include "mesh/overlay.h"
#include "nearway/domain.h"

namespace nearway {

struct Coverage {
  /// 1 for each face that is inside. A polygon covers a face if its outer ring winds around the
  /// face, and none of its holes does.
  IdVector<FaceId, std::uint8_t> inside;
  /// Whether some part of a ring may have the inside all around it, as a shared border does.
  bool has_seams = false;
  /// One report for each polygon that has a hole outside its outer ring.
  std::vector<Repair> repairs;
};

/// What each polygon of an overlay does to the inside. The polygons come in this order: plain,
/// opened, closed, clips, and the frame.
struct Roles {
  std::size_t opened = 0;
  std::size_t closed = 0;
  std::size_t clips = 0;
  bool has_frame = false;
  /// Whether the inside is what the plain polygons leave, and not what they cover.
  bool is_barred = false;

  /// The number of polygons that are not plain.
  [[nodiscard]] std::size_t shaping() const {
    return opened + closed + clips + (has_frame ? 1 : 0);
  }
};

Coverage find_coverage(const Overlay& overlay, Roles roles);

}  // namespace nearway
