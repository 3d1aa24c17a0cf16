#include "parsing/date_numbers.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <cstdint>
#include <string_view>

namespace nearway {
namespace {

/// A form is known by its number of digits, since each starts with a year from 1900 to 2100.
struct DateForm {
  int digits;
  std::string_view fields;
  std::string_view unit;
  double seconds;  ///< In the unit. Months differ, and have 0.
};

constexpr std::array<DateForm, 6> kDateForms{{{6, "a year and a month", "months", 0},
                                              {7, "a year and its day", "days", 86'400},
                                              {8, "dates", "days", 86'400},
                                              {10, "a date and an hour", "hours", 3600},
                                              {12, "a date and a time", "minutes", 60},
                                              {14, "a date and a time", "seconds", 1}}};

double days_since_1970(std::chrono::year_month_day date) {
  return static_cast<double>(std::chrono::sys_days(date).time_since_epoch().count());
}

/// The form's units since 1970. None unless the number is a date of that form.
std::optional<double> count_of(double number, const DateForm& form) {
  double scale = std::pow(10, form.digits - 4);
  if (!(number >= 1900 * scale && number < 2101 * scale)) return std::nullopt;
  const auto whole = static_cast<std::int64_t>(number);
  const auto field = [&](int size) { return static_cast<int>(whole / std::llround(scale) % size); };
  const std::chrono::year year(field(10'000));
  if (form.digits == 7) {
    const auto day = static_cast<double>(whole % 1000);
    if (day < 1 || day > (year.is_leap() ? 366 : 365)) return std::nullopt;
    return days_since_1970(year / 1 / 1) + day - 1;
  }
  const auto next_pair = [&] {
    scale /= 100;
    return field(100);
  };
  const int month = next_pair();
  const std::chrono::year_month_day date = year / month / (form.digits > 6 ? next_pair() : 1);
  if (!date.ok()) return std::nullopt;
  double count =
      form.digits == 6 ? 12 * (static_cast<int>(year) - 1970) + month - 1 : days_since_1970(date);
  for (int size = 24; scale > 1; size = 60) {
    const int part = next_pair();
    if (part >= size) return std::nullopt;
    count = count * size + part;
  }
  return count;
}

/// The likes of 0 and -999 stand for no date.
bool is_known_date(double number) { return number > 0; }

double least_date(std::span<const double> numbers) {
  double least = INFINITY;
  for (const double number : numbers) {
    if (is_known_date(number)) least = std::min(least, number);
  }
  return least;
}

/// The form that all the numbers have, or null.
const DateForm* form_of(std::span<const double> numbers) {
  const double least = least_date(numbers);
  const auto* form = std::ranges::find_if(
      kDateForms, [&](const DateForm& own) { return count_of(least, own).has_value(); });
  const auto fits = [&](double number) {
    return !is_known_date(number) || count_of(number, *form);
  };
  return form != kDateForms.end() && std::ranges::all_of(numbers, fits) ? form : nullptr;
}

}  // namespace

std::optional<Warning> count_evenly(std::span<double> numbers) {
  const DateForm* form = form_of(numbers);
  if (form == nullptr) return std::nullopt;
  const auto excess = [&](double number) {
    return std::floor(number) - count_of(number, *form).value();
  };
  const double usual_excess = excess(least_date(numbers));
  std::optional<Warning> warning;
  for (double& number : numbers) {
    const double skipped = is_known_date(number) ? excess(number) - usual_excess : 0;
    if (skipped != 0 && !warning) {
      warning = {Warning::Code::kGuess,
                 {},
                 fmt::format("numbers such as {} are taken as {}, so durations are in {}. If they "
                             "are plain counts, subtract the least from them all.",
                             number, form->fields, form->unit)};
    }
    number -= skipped;
  }
  return warning;
}

std::optional<Warning> count_seconds(std::span<double> numbers) {
  const DateForm* form = form_of(numbers);
  if (form == nullptr) return std::nullopt;
  const auto seconds_at = [&](double count) {
    if (form->seconds > 0) return count * form->seconds;
    const auto month = std::chrono::year(1970) / 1 + std::chrono::months(std::lround(count));
    return 86'400 * days_since_1970(month / 1);
  };
  const Warning warning{Warning::Code::kGuess,
                        {},
                        fmt::format("numbers such as {} are taken as {}. If they count seconds, "
                                    "subtract the least from them all.",
                                    least_date(numbers), form->fields)};
  for (double& number : numbers) {
    const std::optional<double> count = count_of(number, *form);
    number =
        count ? std::lerp(seconds_at(*count), seconds_at(*count + 1), std::fmod(number, 1)) : NAN;
  }
  return warning;
}

}  // namespace nearway
