// Dates that are written as one number, such as 2019365 or 20191231.
#pragma once

#include <optional>
#include <span>

#include "nearway/warning.h"

namespace nearway {

/// If all the numbers are dates of one such form, makes them count its last field evenly, from the
/// least of them. So 2019365 and 2020001 end up 1 apart. Numbers that already count evenly, as the
/// days of one month do, stay as they are. If any has changed, it returns a warning with no place.
std::optional<Warning> count_evenly(std::span<double> numbers);

/// If all the numbers are dates of one such form, makes them seconds since 1970, and returns a
/// warning with no place. Those that stand for no date, as 0 and -999 do, become NaN.
std::optional<Warning> count_seconds(std::span<double> numbers);

}  // namespace nearway
