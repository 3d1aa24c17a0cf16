// Many visibility walks at once, a step of each in turn. A lone walk waits for memory, and
// mispredicts a branch, at nearly every step. Interleaved walks have no branches, and their waits
// overlap.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <span>

#include "base/check.h"
#include "geometry/predicates.h"
#include "mesh/triangulation.h"

namespace nearway {

inline constexpr std::size_t kMostInLockstep = 256;

/// Walks from each `faces[i]` that is not `kNo<FaceId>`, and replaces it with the face that has
/// `targets[i]` strictly inside. The result is `kNo<FaceId>` if the walk is long, or if rounding
/// leaves the face in doubt.
inline void walk_in_lockstep(const Triangulation& mesh, std::span<const Point> targets,
                             std::span<FaceId> faces) {
  constexpr int kMostSteps = 32;
  NEARWAY_ASSERT(faces.size() == targets.size() && faces.size() <= kMostInLockstep);
  std::array<std::uint16_t, kMostInLockstep> walking;
  std::size_t count = 0;
  for (std::size_t i = 0; i < faces.size(); ++i) {
    walking[count] = i;
    count += faces[i] != kNo<FaceId> ? 1 : 0;
  }
  for (int step = 0; step < kMostSteps && count > 0; ++step) {
    std::size_t kept = 0;
    for (const std::uint16_t i : std::span(walking).first(count)) {
      const Face& face = mesh.faces[faces[i]];
      unsigned beyond = 0;
      unsigned within = 0;
      for (std::uint32_t side = 0; side < 3; ++side) {
        const auto [value, error] =
            estimate_cross(targets[i], mesh.points[face.nodes[side]], targets[i],
                           mesh.points[face.nodes[next_side(side)]]);
        beyond |= static_cast<unsigned>(value < -error) << side;
        within += static_cast<unsigned>(value > error);
      }
      const std::array<FaceId, 5> onward{face_of(face.twins[0]), face_of(face.twins[1]),
                                         face_of(face.twins[2]), kNo<FaceId>, faces[i]};
      faces[i] = onward[std::countr_zero(beyond | 8U) + within / 3];
      walking[kept] = i;
      kept += beyond != 0 ? 1 : 0;
    }
    count = kept;
  }
  for (const std::uint16_t i : std::span(walking).first(count)) faces[i] = kNo<FaceId>;
}

}  // namespace nearway
