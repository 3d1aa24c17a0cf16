// One date and time, as far as its own text tells.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

#include "nearway/times.h"

namespace nearway {

struct WrittenTime {
  enum class Form : std::uint8_t {
    kYearFirst,  ///< Also a date in any order that names its month.
    kYearLast,
    kDotted,     ///< The year is last, after dots, as in 04.03.2020.
    kShortYear,  ///< Three small numbers.
    kClock,      ///< A time of day, with no date.
  };

  Form form = Form::kClock;
  std::array<int, 3> numbers{};
  double seconds = 0;  ///< The time of day, from midnight UTC.
  bool has_zone = false;

  /// The seconds since 1970. None if there is no such day. The order serves only where the text
  /// leaves doubt.
  [[nodiscard]] std::optional<double> in_seconds(DateOrder order) const;
};

std::optional<WrittenTime> read_written_time(std::string_view written);

}  // namespace nearway
