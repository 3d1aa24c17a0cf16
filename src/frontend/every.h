// The step between a track's positions, as people write it, and the times that it steps through.
//
//   const Times times = in_seconds(cells, std::nullopt, spell);
//   find_positions(lake, fixes, read_every("10min", true, 1.0, spell));
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "nearway/positions.h"
#include "nearway/times.h"

namespace nearway::frontend {

/// A time, such as "30s", "10 min", "1h30min", "0:15:00", "2 days" or "hourly", comes in seconds. A
/// length, such as "500m" or "2 km", comes in the domain's unit, which a bare number is in already.
/// `metres_per_unit` is none for a domain with no CRS. Throws Error for any other text, for a step
/// that is not above 0, and for a time unless the fixes `have_times`.
///
/// A binding writes its language's own numbers and durations as text too: "250.0" and "3600.0s".
Every read_every(std::string_view text, bool have_times, std::optional<double> metres_per_unit,
                 const Spelling& spell);

/// A warning if a step such as "30m", which is metres, may have been meant as minutes.
std::optional<Warning> check_every(std::string_view text, bool have_times);

/// The times of fixes whose column holds numbers. They count seconds as they are, unless all are
/// dates such as 2019365 or 20191231. Those become seconds since 1970, with a warning.
Times in_seconds(std::vector<double> numbers);

/// As `read_times`, but numbers are taken as above.
Times in_seconds(std::span<const std::string> cells, std::optional<DateOrder> order,
                 const Spelling& spell);

}  // namespace nearway::frontend
