#include "frontend/every.h"

#include <fast_float/fast_float.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "nearway/values.h"
#include "parsing/date_numbers.h"
#include "parsing/lengths.h"
#include "parsing/text.h"
#include "parsing/written_time.h"

namespace nearway::frontend {
namespace {

/// The spellings of each unit of time, as `is_one_of` takes them, and its seconds.
constexpr std::array<std::pair<std::string_view, double>, 6> kSpansOfTime{
    {{" ms millisecond milliseconds ", 0.001},
     {" s sec secs second seconds ", 1},
     {" min mins minute minutes ", 60},
     {" h hr hrs hour hours hourly ", 3600},
     {" d day days daily ", 86'400},
     {" w wk week weeks weekly ", 604'800}}};

/// The spellings of each of `kLengthUnits`, in its order.
constexpr std::array<std::string_view, kLengthUnits.size()> kLengthSpellings{
    " km kilometre kilometres kilometer kilometers ", " m metre metres meter meters ",
    " nmi nauticalmile nauticalmiles ", " mi mile miles ", " ft foot feet "};

/// A number and the word after it. A word alone, such as "hour", is one of itself.
struct Term {
  double number = 1;
  std::string_view unit;
};

/// Takes a term from the start of a text in lower case. None if none is there.
std::optional<Term> take_term(std::string_view& text) {
  Term term;
  const char* start = text.data();
  const char* end = fast_float::from_chars(start, start + text.size(), term.number).ptr;
  text.remove_prefix(end - start);
  const std::size_t letters =
      std::min(text.find_first_not_of("abcdefghijklmnopqrstuvwxyz "), text.size());
  term.unit = trimmed(text.substr(0, letters));
  text.remove_prefix(letters);
  return end != start || !term.unit.empty() ? std::optional(term) : std::nullopt;
}

/// The seconds of a clock's reading, or of terms that are all times.
std::optional<double> seconds_of(std::string_view text) {
  if (const auto time = read_written_time(text); time && time->form == WrittenTime::Form::kClock)
    return time->seconds;
  double seconds = 0;
  do {
    const std::optional<Term> term = take_term(text);
    if (!term) return std::nullopt;
    const auto* span = std::ranges::find_if(
        kSpansOfTime, [&](const auto& own) { return is_one_of(own.first, term->unit); });
    if (span == kSpansOfTime.end() || term->number < 0) return std::nullopt;
    seconds += term->number * span->second;
  } while (!text.empty());
  return seconds;
}

std::optional<double> length_of(std::string_view text, std::optional<double> metres_per_unit) {
  const std::optional<Term> term = take_term(text);
  if (!term || !text.empty()) return std::nullopt;
  if (term->unit.empty()) return term->number;
  for (std::size_t i = 0; i < kLengthUnits.size(); ++i) {
    if (!is_one_of(kLengthSpellings[i], term->unit)) continue;
    if (metres_per_unit) return term->number * kLengthUnits[i].second / *metres_per_unit;
    throw Error(
        "the domain has no CRS, so its unit is unknown. Give the step as a bare length, or give "
        "the domain a CRS. Minutes are written min");
  }
  return std::nullopt;
}

}  // namespace

Every read_every(std::string_view text, bool have_times, std::optional<double> metres_per_unit,
                 const Spelling& spell) {
  const std::string step = lower_case(trimmed(text));
  const std::optional<double> seconds = seconds_of(step);
  const std::optional<double> size = seconds ? seconds : length_of(step, metres_per_unit);
  if (!size || !std::isfinite(*size)) {
    throw Error(fmt::format(
        "{} is not a step. Give a time in s, min, h, d or weeks, such as 10min, or a length, alone "
        "or with m, km, ft, mi or nmi",
        in_quotes(text)));
  }
  if (!(*size > 0)) throw Error(fmt::format("the step must be above 0, not {}", in_quotes(text)));
  if (seconds && !have_times) {
    throw Error(fmt::format(
        "the step {} is a time, but the fixes have none. Name their column, as in {}, or give a "
        "length",
        in_quotes(text), spell("order", "time")));
  }
  return seconds ? Every{.duration = *size} : Every{.length = *size};
}

std::optional<Warning> check_every(std::string_view text, bool have_times) {
  const std::string step = lower_case(trimmed(text));
  std::string_view rest = step;
  const std::optional<Term> term = take_term(rest);
  if (!have_times || !term || term->unit != "m" || std::fmod(60, term->number) != 0)
    return std::nullopt;
  return Warning{
      Warning::Code::kGuess,
      {},
      fmt::format("the step {0} is taken as {1} metres. Write that out to say so, or for "
                  "minutes write {1}min.",
                  in_quotes(text), term->number)};
}

Times in_seconds(std::vector<double> numbers) {
  std::optional<Warning> warning = count_seconds(numbers);
  const Times::Kind kind = warning ? Times::Kind::kDates : Times::Kind::kNumbers;
  return {std::move(numbers), std::move(warning), kind};
}

Times in_seconds(std::span<const std::string> cells, std::optional<DateOrder> order,
                 const Spelling& spell) {
  Times times = read_times(cells, order, spell);
  if (times.kind != Times::Kind::kNumbers) return times;
  // A warning means that the numbers were changed, to count evenly.
  for (std::size_t i = 0; i < cells.size() && times.warning; ++i) {
    if (!std::isnan(times.values[i])) times.values[i] = read_value(cells[i]).value();
  }
  return in_seconds(std::move(times.values));
}

}  // namespace nearway::frontend
