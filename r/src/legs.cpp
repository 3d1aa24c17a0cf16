#include "nearway/legs.h"

#include "entries.h"
#include "frontend/every.h"
#include "frontend/fixes.h"
#include "land.h"
#include "nearway/times.h"
#include "waiting.h"

namespace nearway::r {
namespace {

using Ids = std::vector<std::int64_t>;

/// Converts what `read_fixes` in R/legs.R makes for the library. It warns too.
std::vector<Fix> fixes_of(SEXP given) {
  const auto points = field<Points>(given, "points");
  const auto names = field<std::optional<Texts>>(given, "tracks");
  const auto times = field<std::optional<Numbers>>(given, "times");
  const Tracks tracks = names ? number_tracks(*names) : Tracks{Ids(points.size()), {}};
  warn(tracks.warning, "by");
  std::vector<Fix> fixes;
  for (std::size_t i = 0; i < points.size(); ++i)
    fixes.push_back({points[i], tracks.numbers.at(i), times ? times->at(i) : 0});
  const auto columns = field<std::vector<Texts>>(given, "columns");
  warn(check_unused_columns(
           fixes, names.has_value(), times.has_value(), field<Texts>(given, "headings"),
           [&](std::size_t column) { return columns.at(column); }, spell),
       "fixes");
  return fixes;
}

std::string place_of_fix(std::size_t i) { return "fixes, row " + std::to_string(i + 1); }

template <class Item>
auto column_of(const std::vector<Item>& items, auto value_of) {
  std::vector<decltype(value_of(Item()))> values;
  values.reserve(items.size());
  for (const Item& item : items) values.push_back(value_of(item));
  return values;
}

void check_routes(const Land& land, const std::vector<Fix>& fixes, const std::vector<Leg>& legs) {
  land.check_routes(column_of(legs, [&](const Leg& leg) { return fixes[leg.from].point; }),
                    column_of(legs, [&](const Leg& leg) { return fixes[leg.to].point; }),
                    column_of(legs, [](const Leg& leg) { return leg.distance; }));
}

cpp11::sexp legs_of(const Held<Land>& land, SEXP given) {
  const std::vector<Fix> fixes = fixes_of(given);
  const Legs found = find_legs(land->domain(), fixes, place_of_fix, interruptible());
  for (const Warning& warning : found.warnings) warn(warning);
  check_routes(*land.get(), fixes, found.legs);
  const auto each = [&](auto value_of) { return column_of(found.legs, value_of); };
  return record({{"from", each([](const Leg& leg) { return static_cast<std::int64_t>(leg.from); })},
                 {"to", each([](const Leg& leg) { return static_cast<std::int64_t>(leg.to); })},
                 {"distance", each([](const Leg& leg) { return leg.distance; })},
                 {"straight_distance", each([](const Leg& leg) { return leg.straight_distance; })},
                 {"status", each([](const Leg& leg) { return std::string(name_of(leg.status)); })},
                 {"total", each([](const Leg& leg) { return leg.total; })},
                 {"duration", each([](const Leg& leg) { return leg.duration; })},
                 {"speed", each([](const Leg& leg) { return leg.speed; })}});
}

cpp11::sexp every_in(const std::string& text, bool have_times, std::optional<double> metres) {
  const Every every = frontend::read_every(text, have_times, metres, spell);
  warn(frontend::check_every(text, have_times));
  return record({{"duration", every.duration}, {"length", every.length}});
}

/// The fixes that are `stranded` are the ends of the legs that have no path.
cpp11::sexp positions_of(const Held<Land>& land, SEXP given, SEXP step) {
  const std::vector<Fix> fixes = fixes_of(given);
  const Every every{field<double>(step, "duration"), field<double>(step, "length")};
  const auto found = find_positions(land->domain(), fixes, every, place_of_fix, interruptible());
  for (const Warning& warning : found.warnings) warn(warning);
  check_routes(*land.get(), fixes, found.legs);
  Ids stranded;
  for (const Leg& leg : found.legs) {
    if (leg.status == Status::kOk) continue;
    for (const std::size_t end : {leg.from, leg.to})
      stranded.push_back(static_cast<std::int64_t>(end));
  }
  const auto each = [&](auto value_of) { return column_of(found.positions, value_of); };
  return record(
      {{"fix", each([](const Position& at) { return static_cast<std::int64_t>(at.fix); })},
       {"time", each([](const Position& at) { return at.time; })},
       {"xy", each([](const Position& at) { return at.point; })},
       {"total", each([](const Position& at) { return at.total; })},
       {"stranded", stranded}});
}

std::optional<DateOrder> order_in(const std::optional<std::string>& text) {
  return text ? std::optional(read_date_order(*text)) : std::nullopt;
}

cpp11::sexp with_kind(const Times& times) {
  warn(times.warning, "order");
  const std::string kind = times.kind == Times::Kind::kDates   ? "dates"
                           : times.kind == Times::Kind::kClock ? "clock"
                                                               : "numbers";
  return record({{"values", times.values}, {"kind", kind}});
}

cpp11::sexp numbers_in_seconds(Numbers times) {
  return with_kind(frontend::in_seconds(std::move(times)));
}

cpp11::sexp text_in_seconds(const Texts& cells, const std::optional<std::string>& order) {
  return with_kind(frontend::in_seconds(cells, order_in(order), spell));
}

Numbers times_in(const Texts& cells, const std::optional<std::string>& order) {
  Times times = read_times(cells, order_in(order), spell);
  warn(times.warning, "order");
  return std::move(times.values);
}

Numbers counted_evenly(Numbers times) {
  warn(count_evenly(times), "order");
  return times;
}

}  // namespace

void add_legs(Entries& entries) {
  entries.add<legs_of>("legs");
  entries.add<every_in>("read_every");
  entries.add<positions_of>("positions");
  entries.add<numbers_in_seconds>("numbers_in_seconds");
  entries.add<text_in_seconds>("text_in_seconds");
  entries.add<times_in>("read_times");
  entries.add<counted_evenly>("count_evenly");
  entries.add<may_order_fixes>("may_order_fixes");
}

}  // namespace nearway::r
