#include "nearway/legs.h"

#include <nanobind/stl/function.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include "arrays.h"
#include "bindings.h"
#include "frontend/every.h"
#include "frontend/fixes.h"
#include "nearway/times.h"
#include "unlocked.h"

namespace nearway::python {
namespace {

using Cells = std::vector<std::string>;

std::vector<Fix> fixes_of(const PointsIn& array, const ListIn<std::int64_t>& tracks,
                          const ListIn<double>& times) {
  if (tracks.size() != array.shape(0) || times.size() != array.shape(0))
    throw Error("there must be a track and a time for each fix");
  std::vector<Fix> fixes;
  for (const Point point : copy_of(array))
    fixes.push_back({point, tracks(fixes.size()), times(fixes.size())});
  return fixes;
}

nb::object field_of(const auto& rows, auto value_of) {
  std::vector<decltype(value_of(rows[0]))> values;
  values.reserve(rows.size());
  for (const auto& row : rows) values.push_back(value_of(row));
  return array_of(std::move(values));
}

nb::dict columns_of(std::span<const Leg> legs) {
  nb::dict columns;
  const auto add = [&](const char* name, auto value_of) {
    columns[name] = field_of(legs, value_of);
  };
  add("from", [](const Leg& leg) { return static_cast<std::int64_t>(leg.from); });
  add("to", [](const Leg& leg) { return static_cast<std::int64_t>(leg.to); });
  add("distance", [](const Leg& leg) { return leg.distance; });
  add("straight_distance", [](const Leg& leg) { return leg.straight_distance; });
  add("status", [](const Leg& leg) { return static_cast<std::uint8_t>(leg.status); });
  add("total", [](const Leg& leg) { return leg.total; });
  add("duration", [](const Leg& leg) { return leg.duration; });
  add("speed", [](const Leg& leg) { return leg.speed; });
  return columns;
}

/// The values, NumPy's letter for their kind, and any warning.
nb::tuple tuple_of(Times times) {
  const char* kind = times.kind == Times::Kind::kDates   ? "M"
                     : times.kind == Times::Kind::kClock ? "m"
                                                         : "f";
  return nb::make_tuple(array_of(std::move(times.values)), kind, times.warning);
}

/// Each field of the positions as an array, and then the legs and the warnings.
nb::tuple positions_of(const Domain& domain, const PointsIn& points,
                       const ListIn<std::int64_t>& tracks, const ListIn<double>& times, Every every,
                       unsigned threads, nb::handle show) {
  const auto work = [&, fixes = fixes_of(points, tracks, times)](const Batch& batch) {
    return find_positions(domain, fixes, every, {}, batch);
  };
  const Positions found = unlocked(threads, work, show);
  const auto column = [&](auto value_of) { return field_of(found.positions, value_of); };
  return nb::make_tuple(
      column([](const Position& own) { return static_cast<std::int64_t>(own.fix); }),
      column([](const Position& own) { return own.time; }),
      column([](const Position& own) { return own.point; }),
      column([](const Position& own) { return own.total; }), columns_of(found.legs),
      found.warnings);
}

}  // namespace

void bind_legs(nb::module_& module) {
  module.def(
      "find_legs",
      [](const Domain& domain, const PointsIn& points, const ListIn<std::int64_t>& tracks,
         const ListIn<double>& times, const std::function<std::string(std::size_t)>& id_of,
         unsigned threads) {
        const Legs found =
            unlocked(threads, [&, fixes = fixes_of(points, tracks, times)](const Batch& batch) {
              return find_legs(domain, fixes, {}, batch);
            });
        const bool has_ids = id_of && frontend::ids_tell_fixes_apart(found.legs, id_of);
        return nb::make_tuple(columns_of(found.legs), found.warnings, has_ids);
      },
      nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg().none(), nb::arg());
  module.def("number_tracks", [](const Cells& names) {
    Tracks tracks = number_tracks(names);
    return nb::make_tuple(array_of(std::move(tracks.numbers)), tracks.warning);
  });
  module.def(
      "read_times",
      [](const Cells& cells, std::optional<std::string> text, bool in_seconds,
         const Spelling& spell) {
        const auto order = text ? std::optional(read_date_order(*text)) : std::nullopt;
        return tuple_of(in_seconds ? frontend::in_seconds(cells, order, spell)
                                   : read_times(cells, order, spell));
      },
      nb::arg(), nb::arg().none(), nb::arg(), nb::arg());
  module.def("count_times", [](const ListIn<double>& numbers, bool in_seconds) {
    if (in_seconds) return tuple_of(frontend::in_seconds(copy_of(numbers)));
    Times times{copy_of(numbers)};
    times.warning = count_evenly(times.values);
    return tuple_of(std::move(times));
  });
  const nb::class_<Every> every(module, "Every");
  module.def("read_every", frontend::read_every, nb::arg(), nb::arg(), nb::arg().none(), nb::arg());
  module.def("check_every", frontend::check_every);
  module.def("find_positions", positions_of);
  module.def("check_unused_columns",
             [](const PointsIn& points, const ListIn<std::int64_t>& tracks,
                const ListIn<double>& times, bool has_tracks, bool has_times, const Cells& columns,
                const std::function<Cells(std::size_t)>& cells, const Spelling& spell) {
               return check_unused_columns(fixes_of(points, tracks, times), has_tracks, has_times,
                                           columns, cells, spell);
             });
}

}  // namespace nearway::python
