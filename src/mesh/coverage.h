// Which faces of an overlay lie in the union of its polygons.
#pragma once

#include <cstdint>
#include <vector>

#include "mesh/overlay.h"
#include "nearway/domain.h"

namespace nearway {

struct Coverage {
  /// 1 for a face that some polygon's outer ring winds around, and none of its holes does.
  IdVector<FaceId, std::uint8_t> inside;
  /// Whether some part of a ring may have the inside all around it, as a shared border does.
  bool has_seams = false;
  /// The polygons that have a hole outside their outer ring.
  std::vector<Repair> repairs;
};

/// How the polygons make the inside. With a frame, that is the last of them.
enum class Framing : std::uint8_t {
  kNone,
  kWithin,   ///< What the others cover of the frame.
  kBetween,  ///< What they leave of it.
};

Coverage find_coverage(const Overlay& overlay, Framing framing);

}  // namespace nearway
