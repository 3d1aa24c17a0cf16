#include "nearway/times.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "nearway/values.h"
#include "parsing/date_numbers.h"
#include "parsing/text.h"
#include "parsing/written_time.h"

namespace nearway {
namespace {

using Form = WrittenTime::Form;
using WrittenTimes = std::vector<std::optional<WrittenTime>>;

DateOrder find_order(std::span<const std::string> cells, const WrittenTimes& times,
                     const Spelling& spell) {
  using enum DateOrder;
  const auto first_where = [&](auto holds) -> std::optional<std::string> {
    for (std::size_t i = 0; i < times.size(); ++i) {
      if (times[i] && holds(*times[i])) return in_quotes(cells[i]);
    }
    return std::nullopt;
  };
  const auto first_only = [&](DateOrder order, DateOrder other) {
    return first_where(
        [&](const WrittenTime& t) { return t.in_seconds(order) && !t.in_seconds(other); });
  };
  const std::string cure = fmt::format("Say which with {} or {}", spell("date-order", "dmy"),
                                       spell("date-order", "mdy"));
  if (const auto cell =
          first_where([](const WrittenTime& t) { return t.form == Form::kShortYear; })) {
    throw Error(fmt::format(
        "the date {} is ambiguous: the day, the month or the year could come first. {}, or {}",
        *cell, cure, spell("date-order", "ymd")));
  }
  const auto by_day = first_only(kDayFirst, kMonthFirst);
  const auto by_month = first_only(kMonthFirst, kDayFirst);
  if (by_day && by_month) {
    throw Error(fmt::format("the dates are ambiguous: {} has the day first, and {} the month. {}",
                            *by_day, *by_month, cure));
  }
  if (by_day || by_month) return by_day ? kDayFirst : kMonthFirst;
  const auto doubtful = first_where([](const WrittenTime& t) {
    return t.form == Form::kYearLast && t.in_seconds(kDayFirst) != t.in_seconds(kMonthFirst);
  });
  if (!doubtful) return kDayFirst;
  throw Error(fmt::format("the date {} is ambiguous: the day or the month could come first. {}",
                          *doubtful, cure));
}

/// Numbers such as 20200304 are dates only if all of them could be.
bool are_compact_dates(const WrittenTimes& times, std::span<const double> numbers) {
  for (std::size_t i = 0; i < times.size(); ++i) {
    if (std::isnan(numbers[i])) continue;
    const std::optional<WrittenTime>& time = times[i];
    if (!time || time->numbers[0] < 1900 || time->numbers[0] > 2100 ||
        !time->in_seconds(DateOrder::kYearFirst))
      return false;
  }
  return true;
}

}  // namespace

DateOrder read_date_order(std::string_view text) {
  if (const auto order = position_of(Names{"dmy", "mdy", "ymd"}, text))
    return static_cast<DateOrder>(*order);
  throw Error(in_quotes(text) + " is not an order of dates. Give dmy, mdy or ymd");
}

Times read_times(std::span<const std::string> cells, std::optional<DateOrder> order,
                 const Spelling& spell) {
  Times read;
  WrittenTimes times;
  for (const std::string& cell : cells) {
    times.push_back(read_written_time(cell));
    const bool is_date = times.back() && cell.find_first_not_of("0123456789") != std::string::npos;
    read.values.push_back(is_date ? NAN : read_value(cell).value_or(NAN));
  }
  if (are_compact_dates(times, read.values)) std::ranges::fill(read.values, NAN);
  std::size_t numbers = 0;
  std::size_t clocks = 0;
  std::size_t dates = 0;
  for (std::size_t i = 0; i < times.size(); ++i) {
    if (!std::isnan(read.values[i])) times[i].reset();
    numbers += std::isnan(read.values[i]) ? 0 : 1;
    if (times[i]) ++(times[i]->form == Form::kClock ? clocks : dates);
  }
  if (numbers > std::max(dates, clocks) || cells.empty()) {
    read.warning = count_evenly(read.values);
    return read;
  }

  read.kind = clocks > dates ? Times::Kind::kClock : Times::Kind::kDates;
  if (!order) order = find_order(cells, times, spell);
  std::array<std::optional<std::size_t>, 2> by_zone;
  for (std::size_t i = 0; i < times.size(); ++i) {
    const bool counts = times[i] && (times[i]->form == Form::kClock) == (clocks > dates);
    read.values[i] = counts ? times[i]->in_seconds(*order).value_or(NAN) : NAN;
    if (counts && !by_zone[times[i]->has_zone ? 1 : 0]) by_zone[times[i]->has_zone ? 1 : 0] = i;
  }
  if (std::ranges::all_of(read.values, [](double time) { return std::isnan(time); })) {
    throw Error(
        fmt::format("{} is not a number, or a time such as 2020-03-04 10:15, and nor is any other",
                    in_quotes(cells[0])));
  }
  if (clocks > dates) {
    read.warning = {Warning::Code::kGuess,
                    {},
                    "the times have no dates, and are taken to be of one day. If another column "
                    "has the dates, name both."};
  } else if (by_zone[0] && by_zone[1]) {
    read.warning = {Warning::Code::kGuess,
                    {},
                    fmt::format("{} has a time zone, but {} has none, and is taken as UTC.",
                                in_quotes(cells[*by_zone[1]]), in_quotes(cells[*by_zone[0]]))};
  }
  return read;
}

}  // namespace nearway
