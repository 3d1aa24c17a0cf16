// Counts of the steps that the engines' bounds are about. Tests read them, since unlike a time they
// are the same in every run.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace nearway {

/// The ways in which a speed-up gives up, and leaves the work to a slower method.
enum class GiveUp : std::uint8_t {
  // In `mesh/`.
  kGridWalk,
  kLockstepWalk,

  // In `search/` and `simple/`.
  kShortcutSteps,
  kShortcutRivals,
  kSightWalk,
  kCandidateCache,
  kPlaceTreeSteps,
  kDeferredMerge,
  kWideBranchSplits,
  kUnfoldedQueries,
  kPackedSplitTie,

  // In `holes/`.
  kShortcutCandidates,
  kShortcutSight,
  kStaticMapSteps,
  kStaticMapPrunedSites,
  kOnDemandSteps,
  kSourceScan,
  kRefillSearch,
  kGraphSize,
  kFirstRowSteps,
  kSiteWaveSteps,
  kTargetBallsReach,
  kGroupSteps,
  kSharedHeuristicSteps,
  kSharedHeuristicMember,

  kCount
};

struct Work {
  /// Distances measured between two points of a simple polygon.
  std::uint64_t distances = 0;
  /// Comparisons of two sites at a point, of a query with a forest's edge, or of a point with a
  /// path's corner.
  std::uint64_t comparisons = 0;
  std::uint64_t envelopes = 0;
  /// Sites that were put into a set of a simple polygon, or taken from it, one at a time.
  std::uint64_t updates = 0;
  /// Crossed by cone searches.
  std::uint64_t triangles = 0;
  /// Taken from the queues of searches of a visibility graph.
  std::uint64_t graph_vertices = 0;
  /// Windows that were set against another, and windows, sites and bounds on them that a search of
  /// a dynamic map looked at.
  std::uint64_t windows = 0;
  std::array<std::uint64_t, static_cast<std::size_t>(GiveUp::kCount)> give_ups{};

  std::uint64_t& operator[](GiveUp way) { return give_ups[static_cast<std::size_t>(way)]; }
};

/// The work that this thread has done so far.
inline constinit thread_local Work work_done;

/// Counts a giving up, and returns false for its caller to return.
inline bool give_up(GiveUp way) {
  ++work_done[way];
  return false;
}

}  // namespace nearway
