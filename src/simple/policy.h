// When the paper's engine uses each of its speed-ups, and when it gives one up. No value here
// changes a distance. Each is given with its unit and its sane range. A *budget* is scaled by
// `Switches::budget`.
//
// A query tries these in turn, and goes on wherever one gives up:
//   1. The candidate cache, in a batch for the nearest site. It is filled after a query has met a
//      detour, and takes over a query whose shortcut has met one and given up. Under backoff, a run
//      of failures skips this step and the next.
//   2. The shortcut.
//   3. The forests. If there are several sets of sites and one site is wanted, the largest set goes
//      first, and the shortcut tries to rule out each of the others.
// A filtered query tries the place tree, and then takes steps 2 and 3 in nodes of the value tree.
#pragma once

#include <cstddef>

namespace nearway::simple {

/// The most triangles in a cluster: a budget, 32 to 2,048. Smaller clusters slow the queries, and
/// larger ones build more than queries use.
inline constexpr std::size_t kClusterSize = 128;

/// A dynamic index builds its set afresh after a run of updates, with no query between them, that
/// is longer than `kShortRun`, 2 to 32, and one more for each `kSitesPerUpdate` sites, 4 to 16.
inline constexpr std::size_t kShortRun = 8;
inline constexpr std::size_t kSitesPerUpdate = 8;

// SpeedUp::kShortcut

/// The most sites that the shortcut measures beyond the k that are wanted, 2 to 32, and the most in
/// all if every site within a distance is wanted, 16 to 256.
inline constexpr std::size_t kSpareSites = 8;
inline constexpr std::size_t kSpareSitesForAll = 64;
/// The branches of k-d trees that the shortcut may visit: a budget for each set, 48 to 256, and for
/// each site that it may measure, 4 to 16.
inline constexpr std::size_t kStepsPerSet = 96;
inline constexpr std::size_t kStepsPerSite = 8;

// SpeedUp::kSightWalk

/// The most triangles that the shortcut walks to show that a site is in sight, 2 to 32. A longer
/// walk costs more than the distance that it saves.
inline constexpr std::size_t kLongestSightWalk = 8;

// SpeedUp::kCandidateCache

/// The number of sites in the cache, 4 to 16.
inline constexpr std::size_t kCachedSites = 8;
/// If the cached sites do not settle a query, the cache is filled again only if the query has moved
/// by more than this share of the cache's radius, 0 to 0.5. Otherwise the same sites would come.
inline constexpr double kLeastMoveToRefill = 0.125;

// SpeedUp::kPlaceTree

/// The nodes that a filtered query may open in the tree over the places: a budget, 128 to 4,096.
inline constexpr std::size_t kPlaceTreeSteps = 512;
/// What measuring a site costs in such steps, 4 to 64. Each wanted site after the first adds twice
/// this to the budget.
inline constexpr std::size_t kPlaceTreeStepsPerSite = 16;

// SpeedUp::kMergedForests is used by every branch of over √n sites, unless one of the next two
// speed-ups sends the query to the branch's halves.

// SpeedUp::kDeferredMerge

/// What merging costs, in searches of a forest: for each site of the groups' envelopes, 0.1 to 2,
/// and for each site of the new forest, 4 to 64.
inline constexpr double kMergeCostPerSite = 0.5;
inline constexpr double kForestCostPerSite = 16;
/// The queries of an index that pay for one such search, 1 to 64. Few of them come to any one
/// branch.
inline constexpr std::size_t kQueriesPerSearch = 8;

// SpeedUp::kWideBranches

/// A branch is halved, rather than given a forest, if the diagonal of its box is this many times
/// the distance at which the answer is expected, 2 to 32.
inline constexpr double kWideBranch = 8;
/// The most branches that one query halves for that reason: a budget, 8 to 128. It is a constant,
/// so a query keeps its bound.
inline constexpr std::size_t kMostWideBranches = 32;

// SpeedUp::kUnfoldedQuery

/// The most triangles that one query is unfolded into: a budget, 4 to 64. They are kept in a list.
inline constexpr std::size_t kMostUnfoldings = 16;

// SpeedUp::kEnvelopeScan

/// An envelope of at most this many sites gets no forest, and its sites are all measured, 1 to 32.
inline constexpr std::size_t kLargestScannedEnvelope = 8;

// SpeedUp::kDominatedSites is always used. So are kKnownEnds and kPackedSplits, from a set's first
// update on.

}  // namespace nearway::simple
