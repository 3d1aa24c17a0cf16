#include "parsing/calendar.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <tuple>
#include <utility>

#include "parsing/text.h"

namespace nearway {
namespace {

constexpr std::int64_t kSecondsInDay = 86400;

std::int64_t floor_quotient(std::int64_t a, std::int64_t b) { return a / b - (a % b < 0 ? 1 : 0); }

/// Takes as much of a date as there is from the start of the text.
std::optional<Date> take_date(std::string_view& text) {
  constexpr std::array<std::string_view, 6> kBefore{"", "-", "-", "Tt ", ":", ":"};
  constexpr std::array<int, 6> kMost{0, 12, 31, 24, 59, 60};
  Date date;
  for (date.given = 0; date.given < 6 && !text.empty(); ++date.given) {
    const std::size_t i = date.given;
    if (i > 0 && kBefore[i].find(text[0]) == std::string_view::npos) break;
    const std::string_view rest = i > 0 ? trimmed(text.substr(1)) : text;
    int part = 0;
    const auto [end, error] = std::from_chars(rest.data(), rest.data() + rest.size(), part);
    if (error != std::errc() || (i > 0 && rest[0] == '-')) break;
    if (i > 0 && (part < date.parts[i] || part > kMost[i])) return std::nullopt;
    date.parts[i] = part;
    text = rest.substr(end - rest.data());
  }
  return date.given > 0 ? std::optional(date) : std::nullopt;
}

/// What follows the origin's whole seconds, such as ".5 -6:00", as seconds to add.
std::optional<double> shift_of(std::string_view text) {
  double shift = 0;
  if (text.starts_with('.')) {
    const std::size_t end = std::min(text.find_first_not_of("0123456789", 1), text.size());
    shift = parse_number(text.substr(0, end)).value_or(0);
    text.remove_prefix(end);
  }
  std::string zone(trimmed(text));
  if (zone.empty() || zone == "z" || zone == "utc" || zone == "gmt") return shift;
  std::erase(zone, ':');
  const std::optional<double> number = parse_number(zone.substr(zone[0] == '+' ? 1 : 0));
  if (!number || std::abs(*number) > 2400) return std::nullopt;
  if (zone.size() <= 3) return shift - 3600 * *number;
  return shift - 3600 * std::trunc(*number / 100) - 60 * std::fmod(*number, 100);
}

}  // namespace

std::string Date::text(std::size_t count) const {
  std::string out = fmt::format("{}{:04}", parts[0] < 0 ? "-" : "", std::abs(parts[0]));
  for (std::size_t i = 1; i < count; ++i) out += fmt::format("{}{:02}", " --T::"[i], parts.at(i));
  return out;
}

int Date::compare(const Date& period) const {
  for (std::size_t i = 0; i < period.given; ++i) {
    if (parts[i] != period.parts[i]) return parts[i] < period.parts[i] ? -1 : 1;
  }
  return 0;
}

std::optional<Date> read_date(std::string_view text) {
  // A shorter number is more likely meant as a position.
  if (text.size() < 4) return std::nullopt;
  const std::optional<Date> date = take_date(text);
  return text.empty() ? date : std::nullopt;
}

std::optional<TimeScale> TimeScale::of(std::string_view units, std::string_view calendar) {
  using enum Calendar;
  constexpr std::array<std::pair<std::string_view, Calendar>, 12> kCalendars{
      {{"", kMixed},
       {"standard", kMixed},
       {"gregorian", kMixed},
       {"proleptic_gregorian", kGregorian},
       {"utc", kGregorian},
       {"tai", kGregorian},
       {"julian", kJulian},
       {"noleap", kNoLeap},
       {"365_day", kNoLeap},
       {"all_leap", kAllLeap},
       {"366_day", kAllLeap},
       {"360_day", k360}}};
  constexpr std::array<std::tuple<std::string_view, double, double>, 10> kUnits{
      {{" nanosecond ns ", 1e-9, 0},
       {" microsecond us ", 1e-6, 0},
       {" millisecond msec ms ", 1e-3, 0},
       {" second sec s ", 1, 0},
       {" minute min ", 60, 0},
       {" hour hr h ", 3600, 0},
       {" day d ", kSecondsInDay, 0},
       {" week ", 7 * kSecondsInDay, 0},
       {" month ", 0, 1},
       {" year yr common_year ", 0, 12}}};

  const std::string text = lower_case(units);
  const std::size_t since = text.find(" since ");
  const auto* const known = std::ranges::find_if(
      kCalendars, [&](const auto& each) { return same_name(each.first, calendar); });
  if (since == std::string::npos || known == kCalendars.end()) return std::nullopt;
  TimeScale scale;
  scale.calendar_ = known->second;
  std::string unit(trimmed(std::string_view(text).substr(0, since)));
  if (unit.size() > 2 && unit.ends_with('s')) unit.pop_back();
  for (const auto& [names, seconds, months] : kUnits) {
    if (names.find(" " + unit + " ") != std::string_view::npos)
      std::tie(scale.seconds_, scale.months_) = std::pair(seconds, months);
  }
  std::string_view rest = trimmed(std::string_view(text).substr(since + 7));
  const std::optional<Date> origin = take_date(rest);
  const std::optional<double> shift = shift_of(rest);
  if (!origin || !shift || scale.seconds_ + scale.months_ == 0) return std::nullopt;
  scale.origin_ = *origin;
  scale.shift_ = *shift;
  return scale;
}

std::int64_t TimeScale::days_to(std::int64_t year, std::int64_t month, std::int64_t day) const {
  using enum Calendar;
  if (calendar_ == k360) return 360 * year + 30 * month + day;
  // Years start in March here, so that a leap day comes last.
  const std::int64_t years = year - (month < 3 ? 1 : 0);
  const std::int64_t plain = 365 * years + (153 * ((month + 9) % 12) + 2) / 5 + day;
  if (calendar_ == kNoLeap) return plain;
  if (calendar_ == kAllLeap) return plain + years;
  const std::int64_t julian = plain + floor_quotient(years, 4);
  const bool is_before_reform = std::tuple(year, month, day) < std::tuple(1582, 10, 15);
  if (calendar_ == kJulian || (calendar_ == kMixed && is_before_reform)) return julian;
  return julian - floor_quotient(years, 100) + floor_quotient(years, 400) + 2;
}

std::optional<Date> TimeScale::date(double time) const {
  if (!(std::abs(time) * (seconds_ + 3e6 * months_) < 3e16)) return std::nullopt;
  auto [year, month, day, hour, minute, second] = origin_.parts;
  // Months are the calendar's, as their writers mean them, and a part of one is a part of 30 days.
  const double months = std::floor(time * months_ + 1e-6);
  const std::int64_t from_january = month - 1 + std::llround(months);
  year += floor_quotient(from_january, 12);
  month = from_january - 12 * floor_quotient(from_january, 12) + 1;
  std::int64_t seconds = 3600 * hour + 60 * minute + second +
                         std::llround(time * seconds_ + shift_ +
                                      std::max(0.0, time * months_ - months) * 30 * kSecondsInDay);
  const std::int64_t days = days_to(year, month, day) + floor_quotient(seconds, kSecondsInDay);
  seconds -= kSecondsInDay * floor_quotient(seconds, kSecondsInDay);

  // The last year that starts by then, and the last month.
  year = -(std::int64_t{1} << 33);
  for (std::int64_t step = -year; step > 0; step /= 2) {
    if (days_to(year + step, 1, 1) <= days) year += step;
  }
  for (month = 12; days_to(year, month, 1) > days;) --month;
  for (day = 31; days_to(year, month, day) != days && day > 1;) --day;
  return Date{{year, month, day, seconds / 3600, seconds / 60 % 60, seconds % 60}};
}

}  // namespace nearway
