#include "nearway/legs.h"

#include <nanobind/stl/function.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include "arrays.h"
#include "bindings.h"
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

nb::dict columns_of(std::span<const Leg> legs) {
  nb::dict columns;
  const auto add = [&](const char* name, auto value_of) {
    std::vector<decltype(value_of(Leg()))> values;
    for (const Leg& leg : legs) values.push_back(value_of(leg));
    columns[name] = array_of(std::move(values));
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
      [](const Cells& cells, std::optional<std::string> order, const Spelling& spell) {
        Times times =
            read_times(cells, order ? std::optional(read_date_order(*order)) : std::nullopt, spell);
        return nb::make_tuple(array_of(std::move(times.values)), times.warning);
      },
      nb::arg(), nb::arg().none(), nb::arg());
  module.def("count_evenly", [](const ListIn<double>& given) {
    std::vector<double> times = copy_of(given);
    const std::optional<Warning> warning = count_evenly(times);
    return nb::make_tuple(array_of(std::move(times)), warning);
  });
  module.def("check_unused_columns",
             [](const PointsIn& points, const ListIn<std::int64_t>& tracks,
                const ListIn<double>& times, bool has_tracks, bool has_times, const Cells& columns,
                const std::function<Cells(std::size_t)>& cells, const Spelling& spell) {
               return check_unused_columns(fixes_of(points, tracks, times), has_tracks, has_times,
                                           columns, cells, spell);
             });
}

}  // namespace nearway::python
