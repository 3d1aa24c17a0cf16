// CF's times: a count of some unit since a date, in one of its calendars.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace nearway {

struct Date {
  /// The year, month, day, hour, minute and second.
  std::array<std::int64_t, 6> parts{0, 1, 1, 0, 0, 0};
  std::size_t given = 6;  ///< Fewer for a whole period, such as the month "2000-01".

  /// The date as in "2000-01-31T12:00:00", or only its first `count` parts.
  [[nodiscard]] std::string text(std::size_t count) const;

  /// Negative if it comes before the period, 0 if it lies in it, and positive if it comes after.
  [[nodiscard]] int compare(const Date& period) const;
};

/// "1961", "1961-07", "1961-07-16" or "1961-07-16T12:00".
std::optional<Date> read_date(std::string_view text);

class TimeScale {
 public:
  /// None unless the units are such as "days since 1850-1-1", and the calendar is empty or known.
  static std::optional<TimeScale> of(std::string_view units, std::string_view calendar);

  /// In UTC, to the nearest second. None for a time that is not within a billion years.
  [[nodiscard]] std::optional<Date> date(double time) const;

 private:
  enum class Calendar : std::uint8_t { kMixed, kGregorian, kJulian, kNoLeap, kAllLeap, k360 };

  /// The days to a date, from an origin that all dates of the calendar share.
  [[nodiscard]] std::int64_t days_to(std::int64_t year, std::int64_t month, std::int64_t day) const;

  Calendar calendar_ = Calendar::kMixed;
  Date origin_;
  double shift_ = 0;    ///< The seconds that the origin's parts leave out, less its time zone.
  double seconds_ = 0;  ///< The seconds in the unit, unless the unit counts months.
  double months_ = 0;   ///< The months in the unit, if it counts those.
};

}  // namespace nearway
