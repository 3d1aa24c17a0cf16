// What earns a warning.
#include "nearway/checks.h"

#include <nanobind/stl/function.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "arrays.h"
#include "bindings.h"
#include "frontend/groups.h"
#include "frontend/recipe.h"
#include "unlocked.h"

namespace nearway::python {
namespace {

/// The fields of a Role, and of a Reading.
using RoleIn = std::tuple<std::string, std::string, bool>;
using ReadingIn = std::tuple<PointsIn, std::string, std::string, std::string, bool, std::string>;

/// Only the `suspects` may be outside.
std::optional<Warning> check_given(const Checker& checker, const PointsIn& points,
                                   const ListIn<bool>& suspects, std::optional<double> reach,
                                   const std::string& place, const RoleIn& role,
                                   const ReadingIn& reading, unsigned threads) {
  const auto& [sample, x_column, y_column, crs, is_lonlat, stated] = reading;
  const Role own{std::get<0>(role), std::get<1>(role), std::get<2>(role)};
  return unlocked(threads, [&, all = copy_of(points), mask = mask_of(suspects),
                            read = Reading{copy_of(sample), x_column, y_column, crs, is_lonlat,
                                           stated, reach}](const Batch& batch) {
    return check_points(checker, all, mask, own, place, read, 0, batch);
  });
}

std::optional<Warning> check_groups(const Checker& checker, const PointsIn& array,
                                    const std::function<std::string(std::size_t)>& name_of,
                                    std::string place, unsigned threads) {
  frontend::Groups groups(checker);
  run_unlocked(threads, [&, points = copy_of(array)](const Batch& batch) {
    groups.add(points, name_of, batch);
  });
  return groups.warning(std::move(place));
}

}  // namespace

Setting setting_of(const Spelling& spell, bool is_barrier, const nb::object& crs) {
  const auto to_lonlat = [crs](std::vector<Point> points) {
    const nb::gil_scoped_acquire gil;
    return copy_of(nb::cast<PointsIn>(crs.attr("to_lonlat")(array_of(std::move(points)))));
  };
  const auto from_crs = [crs](std::vector<Point> points, const std::string& other) {
    const nb::gil_scoped_acquire gil;
    return copy_of(nb::cast<PointsIn>(crs.attr("from_crs")(array_of(std::move(points)), other)));
  };
  return {spell,
          is_barrier,
          nb::cast<std::string>(crs.attr("name")),
          nb::cast<double>(crs.attr("metres_per_unit")),
          to_lonlat,
          from_crs};
}

void bind_checks(nb::module_& module) {
  nb::class_<Warning>(module, "Notice")
      .def_prop_ro("code", [](const Warning& self) { return name_of(self.code); })
      .def_ro("place", &Warning::place)
      .def_ro("message", &Warning::message);
  module.def("no_cell", no_cell);
  module.def("shapes_outside", shapes_outside);
  module.def("no_sites", no_sites);
  nb::class_<Checker>(module, "Checker")
      .def("__init__",
           [](Checker* self, const Domain& domain, const Spelling& spell, bool is_barrier,
              const nb::object& crs, const PolygonsIn& closed, bool knows_side) {
             Setting setting =
                 setting_of(knows_side ? frontend::on_known_side(spell) : spell, is_barrier, crs);
             setting.closed = polygons_of(closed);
             new (self) Checker(domain, std::move(setting));
           })
      .def("check_domain", &Checker::check_domain)
      .def("check_points", check_given, nb::arg(), nb::arg(), nb::arg().none(), nb::arg(),
           nb::arg(), nb::arg(), nb::arg())
      .def("check_groups", check_groups)
      .def("watches_routes", [](const Checker& self) { return EdgeWatch(self).is_needed(); })
      .def("check_routes", [](const Checker& self, const PointsIn& from, const PointsIn& to,
                              const ListIn<double>& distances, unsigned threads) {
        EdgeWatch watch(self);
        run_unlocked(threads,
                     [&watch, a = copy_of(from), b = copy_of(to), lengths = copy_of(distances)](
                         const Batch& batch) { watch.add(a, b, lengths, batch); });
        return watch.warnings();
      });
}

}  // namespace nearway::python
