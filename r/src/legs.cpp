#include "nearway/legs.h"

#include "entries.h"
#include "frontend/fixes.h"
#include "land.h"
#include "nearway/times.h"
#include "waiting.h"

namespace nearway::r {
namespace {

using Rows = std::vector<std::int64_t>;

/// Converts what `read_fixes` in R/legs.R makes for the library. It warns too.
std::vector<Fix> fixes_of(SEXP given) {
  const auto points = field<Points>(given, "points");
  const auto names = field<std::optional<Texts>>(given, "tracks");
  const auto times = field<std::optional<Numbers>>(given, "times");
  const Tracks tracks = names ? number_tracks(*names) : Tracks{Rows(points.size()), {}};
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

cpp11::sexp legs_of(const Held<Land>& land, SEXP given) {
  const std::vector<Fix> fixes = fixes_of(given);
  const Legs found = find_legs(land->domain(), fixes, place_of_fix, interruptible());
  for (const Warning& warning : found.warnings) warn(warning);
  const auto each = [&](auto value_of) {
    std::vector<decltype(value_of(Leg()))> values;
    for (const Leg& leg : found.legs) values.push_back(value_of(leg));
    return values;
  };
  const Numbers lengths = each([](const Leg& leg) { return leg.distance; });
  land->check_routes(each([&](const Leg& leg) { return fixes[leg.from].point; }),
                     each([&](const Leg& leg) { return fixes[leg.to].point; }), lengths);
  return record({{"from", each([](const Leg& leg) { return static_cast<std::int64_t>(leg.from); })},
                 {"to", each([](const Leg& leg) { return static_cast<std::int64_t>(leg.to); })},
                 {"distance", lengths},
                 {"straight_distance", each([](const Leg& leg) { return leg.straight_distance; })},
                 {"status", each([](const Leg& leg) { return std::string(name_of(leg.status)); })},
                 {"total", each([](const Leg& leg) { return leg.total; })},
                 {"duration", each([](const Leg& leg) { return leg.duration; })},
                 {"speed", each([](const Leg& leg) { return leg.speed; })}});
}

Numbers times_in(const Texts& cells, const std::optional<std::string>& order) {
  Times times =
      read_times(cells, order ? std::optional(read_date_order(*order)) : std::nullopt, spell);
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
  entries.add<times_in>("read_times");
  entries.add<counted_evenly>("count_evenly");
  entries.add<may_order_fixes>("may_order_fixes");
}

}  // namespace nearway::r
