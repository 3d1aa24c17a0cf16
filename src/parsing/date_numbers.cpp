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
};

constexpr std::array<DateForm, 6> kDateForms{{{6, "a year and a month", "months"},
                                              {7, "a year and its day", "days"},
                                              {8, "dates", "days"},
                                              {10, "a date and an hour", "hours"},
                                              {12, "a date and a time", "minutes"},
                                              {14, "a date and a time", "seconds"}}};

double days_since_1970(std::chrono::year_month_day date) {
  return static_cast<double>(std::chrono::sys_days(date).time_since_epoch().count());
}

/// The form's units from some fixed time. None unless the number is a date of that form.
std::optional<double> count_of(double number, const DateForm& form) {
  double scale = std::pow(10, form.digits - 4);
  if (!(number >= 1900 * scale && number < 2101 * scale)) return std::nullopt;
  const auto whole = static_cast<std::int64_t>(number);
  const auto field = [&](int size) { return static_cast<int>(whole / std::llround(scale) % size); };
  const std::chrono::year year(field(10'000));
  if (form.digits == 7) {
    const auto day = static_cast<double>(whole % 1000);
    if (day < 1 || day > (year.is_leap() ? 366 : 365)) return std::nullopt;
    return days_since_1970(year / 1 / 1) + day;
  }
  const auto next_pair = [&] {
    scale /= 100;
    return field(100);
  };
  const int month = next_pair();
  const std::chrono::year_month_day date = year / month / (form.digits > 6 ? next_pair() : 1);
  if (!date.ok()) return std::nullopt;
  double count = form.digits == 6 ? 12 * static_cast<int>(year) + month : days_since_1970(date);
  for (int size = 24; scale > 1; size = 60) {
    const int part = next_pair();
    if (part >= size) return std::nullopt;
    count = count * size + part;
  }
  return count;
}

}  // namespace

std::optional<Warning> count_evenly(std::span<double> numbers) {
  // The likes of 0 and -999 stand for no date.
  const auto is_known = [](double number) { return number > 0; };
  double least = INFINITY;
  for (const double number : numbers) {
    if (is_known(number)) least = std::min(least, number);
  }
  const auto* form = std::ranges::find_if(
      kDateForms, [&](const DateForm& own) { return count_of(least, own).has_value(); });
  if (form == kDateForms.end() || !std::ranges::all_of(numbers, [&](double number) {
        return !is_known(number) || count_of(number, *form);
      })) {
    return std::nullopt;
  }
  const auto excess = [&](double number) {
    return std::floor(number) - count_of(number, *form).value();
  };
  const double usual_excess = excess(least);
  std::optional<Warning> warning;
  for (double& number : numbers) {
    const double skipped = is_known(number) ? excess(number) - usual_excess : 0;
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

}  // namespace nearway
