// The margins for rounding in the engine for holes, and those of cells that depend on them. Turns
// are exact and need none. Lengths are rounded, so a path is dropped only where another is
// *clearly* shorter: by more than one of these margins for each rounded length in the comparison.
//
// A length has two kinds of error. That of its coordinates is a share of the component's *scale*
// (`Metric::scale`). That of adding up its stretches is a share of the length itself.
#pragma once

#include <algorithm>

namespace nearway {
namespace rounding {

/// The most that one operation on doubles, or on floats, errs by, as a share of its result.
inline constexpr double kDouble = 0x1p-53;
inline constexpr double kFloat = 0x1p-24;

// Shares of the scale.

/// How far aside of an edge a point is put, so that it is surely on that side once it is rounded.
inline constexpr double kAstride = 8 * kDouble;
/// Windows whose lengths differ by less than this tie, and both are kept.
inline constexpr double kWindowTie = 4 * kAstride;
/// How closely the point where one window starts to beat another is found.
inline constexpr double kCutStep = kWindowTie / 8;
/// Paths whose lengths differ by less than this give their corner to both of their cells.
inline constexpr double kCellTie = kWindowTie / 2;
/// The error of an `ArcBound`, which is a sum of a few straight distances.
inline constexpr double kArcBound = 32 * kDouble;
/// A search for the nearest site does not look for one that is nearer by less than this.
inline constexpr double kNearestTie = 2 * kArcBound;
/// The error of any lower bound that a cone search uses. These come from constructed points.
inline constexpr double kBound = 16 * kAstride;
/// The error of a `SideBound`, whose unit normals are rounded too.
inline constexpr double kSideBound = 4 * kBound;

static_assert(kCutStep + 2 * kAstride < kWindowTie, "a cut must err by less than a tie");
static_assert(kCellTie < kWindowTie, "cells need the wavefront to have kept each path that ties");
static_assert(kNearestTie > kArcBound, "or no bound could rule out the sites that tie");

// Shares of a length.

/// A path that is shorter by less than this is the same path, added up in another order.
inline constexpr double kSamePath = 8 * kDouble;
/// The error of a length, if each of 8,000 stretches is rounded the same way.
inline constexpr double kLength = 8192 * kDouble;
inline constexpr double kCellLength = kLength / 8;
/// However short a path is, a tie may not cost it the promised precision of 1e-9.
inline constexpr double kLargestTie = 0x1p-31;
/// The errors of a window's extent and of a landmark's distance, which are kept as floats.
inline constexpr double kWindowExtent = 4 * kFloat;
inline constexpr double kLandmark = 16 * kFloat;
/// The error of a `ConeTable`'s floats, which are in units of its triangle's size.
inline constexpr double kConeTable = 32 * kFloat;

static_assert(kSamePath < kCellLength && kLength < kLargestTie && kLargestTie < 1e-9);

// Angles, in radians. A bend by a small angle a lengthens a path by up to a² / 2 of itself.

/// A `TautRange` is this much wider than it would be exactly, since the path that reached its
/// corner may tie with one from a slightly different direction.
inline constexpr double kTautSlack = 0x1p-17;
/// Cells take a path that bends by less than this to be straight.
inline constexpr double kCellBend = 0x1p-21;
/// `kTautSlack` in the units of a `Bearing`, of which a radian has up to 2¹⁴. Each is rounded down.
inline constexpr int kBearingSlack = 2;

static_assert(kTautSlack * kTautSlack / 2 > kLength);
static_assert(kCellBend * kCellBend / 2 <= kCellLength);
static_assert(kBearingSlack >= 1 + 2 * kTautSlack * 0x1p14);

/// Vertices nearer to each other than this share of their component's width are *near-coincident*.
/// Rounding may decide which of them a path reaches first, so no angle at them can be trusted.
inline constexpr double kNearCoincident = 0x1p-30;

}  // namespace rounding

/// Whether a path is shorter than the known one, and so is worth sending on.
inline bool is_shorter(double length, double known) {
  return length < known * (1 - rounding::kSamePath);
}

/// The margins of one component, for a path of about some length.
struct Margins {
  double scale;

  [[nodiscard]] double bound(double length) const {
    return rounding::kBound * scale + rounding::kLength * length;
  }
  [[nodiscard]] double window_tie(double length) const {
    return rounding::kWindowTie * scale + rounding::kLength * length;
  }
  [[nodiscard]] double cell_tie(double length) const {
    return rounding::kCellTie * scale + rounding::kCellLength * length;
  }

  /// The length that a path must be under to beat a known one in a search for the nearest site.
  [[nodiscard]] double to_beat(double known) const {
    return std::max(known * (1 - rounding::kLargestTie),
                    known * (1 - rounding::kLength) - rounding::kNearestTie * scale);
  }
};

}  // namespace nearway
