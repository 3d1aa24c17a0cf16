// What shapes a domain: lines, named passages, and ranges of values.
#include <nanobind/stl/function.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include <utility>

#include "arrays.h"
#include "bindings.h"
#include "nearway/inside.h"
#include "nearway/passages.h"
#include "nearway/shapes.h"
#include "unlocked.h"

namespace nearway::python {
namespace {

void bind_shapes(nb::module_& module) {
  module.def(
      "widen",
      [](const ShapesIn& arrays, std::optional<double> width, bool lonlat) {
        Shapes shapes = shapes_of(arrays);
        return list_of(unlocked([&] { return widen(std::move(shapes), width, lonlat); }));
      },
      nb::arg(), nb::arg().none(), nb::arg());
  module.def("enclose", [](const ShapesIn& arrays, bool lonlat) {
    Shapes shapes = shapes_of(arrays);
    return list_of(unlocked([&] { return enclose(std::move(shapes), lonlat); }));
  });
  module.def("join", [](const PolygonsIn& rings, double width, bool lonlat) {
    std::vector<Polygon> polygons = polygons_of(rings);
    return list_of(unlocked([&] { return join(std::move(polygons), width, lonlat); }));
  });
  module.def("points_over", [](const Grid& grid) { return array_of(points_over(grid)); });
  module.def("transform_shapes", [](const ShapesIn& arrays, bool lonlat, const nb::callable& move) {
    Shapes shapes = transform_shapes(shapes_of(arrays), lonlat, [&](std::vector<Point> points) {
      return copy_of(nb::cast<PointsIn>(move(array_of(std::move(points)))));
    });
    nb::list lines;
    for (Line& line : shapes.lines) lines.append(array_of(std::move(line)));
    return nb::make_tuple(list_of(std::move(shapes.polygons)), lines);
  });
  module.def(
      "check_planar", [](const ShapesIn& arrays, const std::string& place, const Spelling& spell) {
        return could_be_degrees(shapes_of(arrays)) ? std::optional(taken_as_planar(place, spell))
                                                   : std::nullopt;
      });
  module.def("check_unstated",
             [](const ShapesIn& arrays, const PolygonsIn& domain, const std::string& place) {
               return check_unstated(shapes_of(arrays), polygons_of(domain), place);
             });
}

void bind_passages(nb::module_& module) {
  nb::class_<Passages>(module, "Passages")
      .def("__init__",
           [](Passages* self, bool lonlat, const nb::object& crs) {
             new (self) Passages(lonlat, setting_of({}, false, crs));
           })
      .def(
          "polygons",
          [](const Passages& self, std::string_view name, bool opens, std::optional<double> width) {
            return list_of(opens ? self.channel(name, width) : self.gate(name, width));
          },
          nb::arg(), nb::arg(), nb::arg().none())
      .def("check_gate", &Passages::check_gate, nb::arg(), nb::arg(), nb::arg().none())
      .def("along",
           [](const Passages& self, const PointsIn& path) { return self.along(copy_of(path)); })
      .def("states", [](const Passages& self, const Domain& domain) {
        nb::dict states;
        for (const auto& [name, is_open] : unlocked([&] { return self.states(domain); }))
          states[name.c_str()] = is_open;
        return states;
      });
}

void bind_inside(nb::module_& module) {
  nb::class_<ValueRange>(module, "ValueRange").def(nb::init<double, double>());
  module.def("read_range", read_range);
  nb::class_<Inside>(module, "Inside")
      .def(nb::init<std::optional<ValueRange>>(), nb::arg().none())
      .def("mark",
           [](Inside& self, const ListIn<double>& values) {
             return array_of<bool>(self.mark({values.data(), values.size()}), {values.size()});
           })
      .def("check", &Inside::check);
}

}  // namespace

void bind_shaping(nb::module_& module) {
  bind_shapes(module);
  bind_passages(module);
  bind_inside(module);
}

}  // namespace nearway::python
