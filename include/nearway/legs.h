// Tracks of animals or vessels: the shortest way from each fix to the next.
//
//   const std::vector<nearway::Fix> fixes{{{100, 100}, 0, 60}, {{400, 500}, 0, 160}};
//   nearway::find_legs(lake, fixes).legs[0].speed;  // 5
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "nearway/domain.h"
#include "nearway/results.h"
#include "nearway/warning.h"

namespace nearway {

struct Fix {
  Point point;
  std::int64_t track = 0;  ///< Negative if it is not known.
  double time = 0;         ///< NaN if it is not known. Fixes of one time keep their order.
};

/// The way from one fix to the next. A number that is missing is NaN.
struct Leg {
  std::size_t from = 0;  ///< `from` and `to` are positions among the fixes.
  std::size_t to = 0;
  Status status = Status::kOk;  ///< Either `kOk` or `kUnreachable`.
  double distance = 0;
  double straight_distance = 0;
  double total = 0;  ///< The sum of the track's distances so far, this leg's included.
  double duration = 0;
  double speed = 0;  ///< Missing if the duration is 0.
};

/// For people: what the fix at a position is called, as in "fixes.csv, line 7".
using PlaceOf = std::function<std::string(std::size_t)>;

struct Legs {
  std::vector<Leg> legs;  ///< Sorted by track, and then by time.
  /// Warnings about fixes with no time or no track, and about legs with no path.
  std::vector<Warning> warnings;
};

/// The legs of every track. It steps over a fix that is outside the domain, or lacks a point, a
/// track or a time. Progress counts legs.
Legs find_legs(const Domain& domain, std::span<const Fix> fixes, const PlaceOf& place_of = {},
               const Batch& batch = {});

struct Tracks {
  std::vector<std::int64_t> numbers;
  std::optional<Warning> warning;  ///< If two names seem to be one, written in two ways.
};

/// A track for each name, from 0 in the order that they first appear. An empty name or NA has none.
Tracks number_tracks(std::span<const std::string> names);

/// For fixes that are given no tracks or no times: a warning if a column seems to hold them, and
/// would change the legs. `cells(column)` gives a column's cells, as text.
std::optional<Warning> check_unused_columns(
    std::span<const Fix> fixes, bool has_tracks, bool has_times,
    std::span<const std::string> columns,
    const std::function<std::vector<std::string>(std::size_t)>& cells, const Spelling& spell);

/// Whether `check_unused_columns` may ask for a column of this name.
bool may_order_fixes(std::string_view column);

}  // namespace nearway
