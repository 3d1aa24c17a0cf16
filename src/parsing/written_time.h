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
    kYearFirst,  ///< Or in any order, with the month's name.
    kYearLast,
    kDotted,     ///< The same, as in 04.03.2020.
    kShortYear,  ///< Three small numbers.
    kClock,      ///< With no date.
  };

  Form form = Form::kClock;
  std::array<int, 3> numbers{};
  double seconds = 0;  ///< From midnight UTC.
  bool has_zone = false;

  /// Since 1970. None if there is no such day. The order serves only where the text leaves doubt.
  [[nodiscard]] std::optional<double> in_seconds(DateOrder order) const;
};

std::optional<WrittenTime> read_written_time(std::string_view written);

}  // namespace nearway
