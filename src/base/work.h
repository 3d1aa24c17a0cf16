// Counts of the steps that the engines' bounds are about. Tests read them, since unlike a time they
// are the same in every run.
#pragma once

#include <cstdint>

namespace nearway {

struct Work {
  /// Between two points of a simple polygon.
  std::uint64_t distances = 0;
  /// Of two sites at a point, of a query with a forest's edge, or of a point with a path's corner.
  std::uint64_t comparisons = 0;
  std::uint64_t envelopes = 0;
  /// Crossed by searches outward.
  std::uint64_t triangles = 0;
  /// Windows that were set against another, and windows, sites and bounds on them that a search of
  /// a wavefront looked at.
  std::uint64_t windows = 0;
};

/// By this thread, so far.
inline constinit thread_local Work work_done;

}  // namespace nearway
