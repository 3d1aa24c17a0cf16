// The margins for rounding in the paper's engine. One operation on doubles is off by at most
// u = 2^-53 of its result. No margin decides a turn, which exact predicates do.
#pragma once

namespace nearway::simple {

/// Two sites tie at a point if their distances differ by no more than this share of the lengths
/// involved, times the metric's `kRoughness`. The difference takes about eight operations, so 8 u.
inline constexpr double kTie = 0x1p-50;

/// A site dominates another only if it leads at both ends of a diagonal by this share of the
/// other's two distances. A dominated site is never compared, so it must be in no tie. The lengths
/// in a tie are a few times those distances, and `kRoughness` is at most 4, which leaves ten bits
/// to spare.
inline constexpr double kClearLead = 0x1p-36;
static_assert(kClearLead >= 0x1p10 * (4 * 4 * kTie));

/// An unfolded query is off by at most this share of its distance and its coordinates. The
/// distance is a sum along a path, which may be off by as much as a tie, and the direction takes a
/// few more operations. A bound is only made weaker by this margin, so it has ample room.
inline constexpr double kUnfoldingError = 0x1p-40;
static_assert(kUnfoldingError >= 0x1p6 * (4 * 4 * kTie));

/// The candidate cache subtracts one chord from another, which is longer. Each is off by at most
/// 4 u, so this share of the longer, 32 u, covers both and their difference.
inline constexpr double kChordError = 0x1p-48;

/// For the checkers: a constructed point may be this many times the `resolution` of its coordinates
/// from the true one. Root finding stops within two, and each of two distances moves by as much.
inline constexpr double kConstructionError = 16;

}  // namespace nearway::simple
