// A column of times, as people write them.
//
//   const std::vector<std::string> cells{"2020-03-04 10:00", "4 Mar 2020 11:30 UTC"};
//   nearway::read_times(cells, std::nullopt, spell).values;  // 5,400 seconds apart
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "nearway/error.h"
#include "nearway/warning.h"

namespace nearway {

enum class DateOrder : std::uint8_t { kDayFirst, kMonthFirst, kYearFirst };

/// Reads "dmy", "mdy" or "ymd". Throws Error for any other text.
DateOrder read_date_order(std::string_view text);

struct Times {
  /// A clock's times are times of day with no date, in seconds from midnight.
  enum class Kind : std::uint8_t { kNumbers, kDates, kClock };

  /// Numbers as they are, and dates in seconds since 1970. NaN for a cell that is neither, or that
  /// is not of the same kind as most. Numbers that are all like 2019365 are made to count their
  /// days evenly, with a warning if that changes any.
  std::vector<double> values;
  std::optional<Warning> warning = {};  ///< Its `place` is left for the caller to fill.
  Kind kind = Kind::kNumbers;
};

/// A date with no zone is in UTC. The `order` is for dates in figures, such as 03/04/2020. Without
/// it, a day after the 12th decides for the whole column. If none does, this throws Error, as it
/// does if there are cells and none can be read.
Times read_times(std::span<const std::string> cells, std::optional<DateOrder> order,
                 const Spelling& spell);

}  // namespace nearway
