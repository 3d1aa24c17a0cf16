#include "parsing/written_time.h"

#include <algorithm>
#include <chrono>
#include <string>
#include <utility>
#include <vector>

#include "parsing/text.h"

namespace nearway {
namespace {

constexpr std::string_view kFigures = "0123456789";
constexpr std::string_view kLetters = "abcdefghijklmnopqrstuvwxyz";

/// In hours. Some of these names have other meanings too, which shift all of a track's times alike.
constexpr auto kZones = std::to_array<std::pair<std::string_view, int>>(
    {{"z", 0},    {"utc", 0},   {"gmt", 0},   {"wet", 0},   {"west", 1},  {"bst", 1},
     {"cet", 1},  {"cest", 2},  {"eet", 2},   {"eest", 3},  {"sast", 2},  {"awst", 8},
     {"jst", 9},  {"aest", 10}, {"aedt", 11}, {"nzst", 12}, {"nzdt", 13}, {"ast", -4},
     {"adt", -3}, {"est", -5},  {"edt", -4},  {"cst", -6},  {"cdt", -5},  {"mst", -7},
     {"mdt", -6}, {"pst", -8},  {"pdt", -7},  {"akst", -9}, {"akdt", -8}, {"hst", -10}});
constexpr std::array<std::string_view, 12> kMonthNames{
    "january", "february", "march",     "april",   "may",      "june",
    "july",    "august",   "september", "october", "november", "december"};
constexpr std::array<std::string_view, 7> kDayNames{"monday", "tuesday",  "wednesday", "thursday",
                                                    "friday", "saturday", "sunday"};

/// The position, from 1, of the name that starts with the word. 0 if none does.
int number_among(std::span<const std::string_view> names, std::string_view word) {
  const auto found =
      std::ranges::find_if(names, [&](std::string_view name) { return name.starts_with(word); });
  return word.size() < 3 || found == names.end() ? 0 : static_cast<int>(found - names.begin()) + 1;
}

int value_of(std::string_view figures) {
  return static_cast<int>(std::min(parse_number(figures).value_or(0), 1e9));
}

int full_year(int year) { return year + (year >= 100 ? 0 : year < 69 ? 2000 : 1900); }

/// Takes things off the front of a text.
class Scanner {
 public:
  explicit Scanner(std::string_view text) : rest_(text) {}

  [[nodiscard]] std::string_view rest() const { return rest_; }
  [[nodiscard]] std::string_view peek(std::string_view among) const {
    return rest_.substr(0, rest_.find_first_not_of(among));
  }
  std::string_view take(std::string_view among) {
    const std::string_view run = peek(among);
    rest_.remove_prefix(run.size());
    return run;
  }
  bool skip(std::string_view start) {
    if (!rest_.starts_with(start)) return false;
    rest_.remove_prefix(start.size());
    return true;
  }

 private:
  std::string_view rest_;
};

/// "10:15", "10:15:30.5" or "10:15 pm".
std::optional<double> take_clock(Scanner& text) {
  const std::string_view hours = text.take(kFigures);
  text.skip(":");
  const std::string_view minutes = text.take(kFigures);
  std::string seconds(text.skip(":") ? text.take(kFigures) : "00");
  if (hours.empty() || minutes.size() != 2 || seconds.size() != 2) return std::nullopt;
  if (text.skip(".") || text.skip(",")) seconds.append(".").append(text.take(kFigures)).append("0");
  text.take(" ");
  int hour = value_of(hours);
  const bool is_morning = text.skip("am") || text.skip("a.m.");
  if (is_morning || text.skip("pm") || text.skip("p.m.")) {
    if (hour > 12) return std::nullopt;
    hour = hour % 12 + (is_morning ? 0 : 12);
  }
  if (value_of(minutes) > 59 || value_of(seconds) > 60) return std::nullopt;
  return 3600.0 * hour + 60 * value_of(minutes) + parse_number(seconds).value_or(0);
}

/// "z", "cet", "+02:00" or "utc-5", in seconds.
std::optional<int> take_zone(Scanner& text) {
  text.take(" ");
  std::optional<int> offset;
  const auto zone = std::ranges::find(kZones, text.peek(kLetters), [](auto z) { return z.first; });
  if (zone != kZones.end() && text.skip(zone->first)) offset = 3600 * zone->second;
  const int sign = text.skip("+") ? 1 : text.skip("-") ? -1 : 0;
  if (sign == 0) return offset;
  std::string figures(text.take(kFigures));
  if (text.skip(":")) figures += text.take(kFigures);
  const int number = std::min(value_of(figures), 2400) * (figures.size() > 2 ? 1 : 100);
  return sign * (number / 100 * 3600 + number % 100 * 60);
}

bool read_day(std::string_view day, WrittenTime& time) {
  std::vector<std::string_view> figures;
  int month = 0;
  for (Scanner text(day); text.take(" ,./-_"), !text.rest().empty();) {
    if (!text.peek(kFigures).empty()) {
      figures.push_back(text.take(kFigures));
      continue;
    }
    const std::string word(text.take(kLetters));
    if (month == 0 && (month = number_among(kMonthNames, word)) > 0) continue;
    if (number_among(kDayNames, word) == 0 &&
        !has_name(Names{"t", "st", "nd", "rd", "th", "at"}, word))
      return false;
  }
  if (figures.size() == 1 && figures[0].size() == 8)
    figures = {figures[0].substr(0, 4), figures[0].substr(4, 2), figures[0].substr(6)};
  if (figures.size() != (month > 0 ? 2 : 3)) return figures.empty() && month == 0;
  if (std::ranges::any_of(figures, [](auto f) { return f.size() == 3 || f.size() > 4; }))
    return false;

  using enum WrittenTime::Form;
  const int first = value_of(figures.front());
  const int last = value_of(figures.back());
  const bool starts_with_year = figures.front().size() == 4;
  time.numbers = {first, month > 0 ? month : value_of(figures[1]), last};
  if (month > 0 && !starts_with_year) time.numbers = {full_year(last), month, first};
  time.form = month > 0 || starts_with_year             ? kYearFirst
              : figures.back().size() < 4               ? kShortYear
              : day.find('.') == std::string_view::npos ? kYearLast
                                                        : kDotted;
  return true;
}

/// Gives the clock of 20200304T101530Z or 20200304101530 its colons.
void expand_compact(std::string& text) {
  const std::size_t figures = Scanner(text).peek(kFigures).size();
  if (figures == 12 || figures == 14) text.insert(text.begin() + 8, 't');
  if (Scanner(text).peek(kFigures).size() != 8 || text.size() < 13 || text[8] != 't') return;
  const std::size_t clock = Scanner(std::string_view(text).substr(9)).peek(kFigures).size();
  if (clock == 6) text.insert(text.begin() + 13, ':');
  if (clock == 6 || clock == 4) text.insert(text.begin() + 11, ':');
}

}  // namespace

std::optional<WrittenTime> read_written_time(std::string_view written) {
  std::string text = lower_case(trimmed(written));
  expand_compact(text);
  WrittenTime time;
  const std::size_t colon = text.find(':');
  if (colon != std::string::npos && colon > 0) {
    const std::size_t start = text.find_last_not_of(kFigures, colon - 1) + 1;
    Scanner scanner(std::string_view(text).substr(start));
    const std::optional<double> clock = take_clock(scanner);
    if (!clock || (start > 0 && *clock > 86'401)) return std::nullopt;
    const std::optional<int> zone = take_zone(scanner);
    time.seconds = *clock - zone.value_or(0);
    time.has_zone = zone.has_value();
    text = text.substr(0, start) + " " + std::string(scanner.rest());
  }
  if (!read_day(text, time)) return std::nullopt;
  const bool is_blank = time.form == WrittenTime::Form::kClock && colon == std::string::npos;
  return is_blank ? std::nullopt : std::optional(time);
}

std::optional<double> WrittenTime::in_seconds(DateOrder order) const {
  if (form == Form::kClock) return seconds;
  auto [year, month, day] = numbers;
  if (form != Form::kYearFirst) {
    if (order != DateOrder::kYearFirst) std::swap(year, day);
    if (order == DateOrder::kMonthFirst) std::swap(month, day);
    year = full_year(year);
  }
  if (month > 12 || day > 31) return std::nullopt;
  const std::chrono::year_month_day date = std::chrono::year(year) / month / day;
  if (!date.ok()) return std::nullopt;
  return 86'400.0 * static_cast<double>(std::chrono::sys_days(date).time_since_epoch().count()) +
         seconds;
}

}  // namespace nearway
