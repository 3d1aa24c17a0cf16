// What shapes a domain: lines, named passages, and ranges of values.
#include <nanobind/stl/array.h>
#include <nanobind/stl/function.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <utility>

#include "arrays.h"
#include "bindings.h"
#include "frontend/masks.h"
#include "frontend/recipe.h"
#include "frontend/remake.h"
#include "nearway/inside.h"
#include "nearway/passages.h"
#include "nearway/shapes.h"
#include "unlocked.h"

namespace nearway::python {
namespace {

/// The fields of a `Layer`. Its transform and its inverse are each a function or None.
using LayerIn = std::tuple<std::string, ShapesIn, std::string, bool, nb::handle, nb::handle>;
/// The fields of `GivenShapes`.
using GivenIn = std::pair<std::vector<std::string>, std::vector<LayerIn>>;

/// It borrows the function from the call's arguments, so that copying it needs no GIL.
std::function<std::vector<Point>(std::vector<Point>)> transform_of(nb::handle move) {
  if (move.is_none()) return {};
  return [move](std::vector<Point> points) {
    const nb::gil_scoped_acquire gil;
    return copy_of(nb::cast<PointsIn>(move(array_of(std::move(points)))));
  };
}

frontend::Layer layer_of(const LayerIn& given) {
  const auto& [place, shapes, crs, is_lonlat, move, move_back] = given;
  return {place, shapes_of(shapes), crs, is_lonlat, transform_of(move), transform_of(move_back)};
}

std::vector<frontend::Layer> layers_of(const std::vector<LayerIn>& given) {
  std::vector<frontend::Layer> layers;
  for (const LayerIn& layer : given) layers.push_back(layer_of(layer));
  return layers;
}

nb::list outline_from(const frontend::Recipe& recipe, const ShapesIn& arrays) {
  Shapes shapes = shapes_of(arrays);
  return list_of(unlocked([&] { return frontend::make_outline(std::move(shapes), recipe); }));
}

nb::tuple changes_from(const frontend::Recipe& recipe, const PolygonsIn& rings, const GivenIn& open,
                       const GivenIn& close, const std::optional<std::vector<LayerIn>>& clip,
                       const Passages* passages, const PointsIn& around, bool is_boundless) {
  const std::vector<Polygon> outline = polygons_of(rings);
  frontend::GivenChanges given{{open.first, layers_of(open.second)},
                               {close.first, layers_of(close.second)}};
  given.around = copy_of(around);
  given.is_boundless = is_boundless;
  if (clip) given.clip = layers_of(*clip);
  if (passages != nullptr) given.passages = *passages;
  frontend::Changes changes =
      unlocked([&] { return frontend::make_changes(std::move(given), outline, recipe); });
  return nb::make_tuple(list_of(std::move(changes.open)), list_of(std::move(changes.close)),
                        list_of(std::move(changes.clip)), std::move(changes.warnings));
}

/// The fields of a `Clipping`.
using ClippingIn = std::pair<ExtentIn, PolygonsIn>;

nb::tuple clip_to_both(const ClippingIn& earlier, const ClippingIn& later, bool lonlat) {
  const frontend::Clipping first{extent_of(earlier.first), polygons_of(earlier.second)};
  const frontend::Clipping second{extent_of(later.first), polygons_of(later.second)};
  auto [box, clip] = unlocked([&] { return frontend::within_both(first, second, lonlat); });
  return nb::make_tuple(ends_of(box), list_of(std::move(clip)));
}

void bind_shapes(nb::module_& module) {
  module.def("within_both", clip_to_both);
  module.def("check_still_open", [](const PolygonsIn& opened, const Domain& earlier,
                                    const Domain& later, const Spelling& spell) {
    return frontend::check_still_open(polygons_of(opened), earlier, later, spell);
  });
  nb::class_<frontend::Recipe>(module, "Recipe")
      .def(nb::init<Spelling, bool, bool, std::optional<double>, std::optional<double>, double>(),
           nb::arg(), nb::arg(), nb::arg(), nb::arg().none(), nb::arg().none(), nb::arg())
      .def("outline", outline_from)
      .def("changes", changes_from, nb::arg(), nb::arg(), nb::arg(), nb::arg().none(),
           nb::arg().none(), nb::arg(), nb::arg())
      .def("bring_in", [](const frontend::Recipe& self, const LayerIn& layer) {
        Shapes shapes = frontend::bring_in(layer_of(layer), self);
        nb::list lines;
        for (Line& line : shapes.lines) lines.append(array_of(std::move(line)));
        return nb::make_tuple(list_of(std::move(shapes.polygons)), lines);
      });
  module.def("points_over", [](const Grid& grid) { return array_of(points_over(grid)); });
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
  using frontend::CellChooser;
  nb::class_<CellChooser>(module, "CellChooser")
      .def(nb::init<std::size_t>())
      .def("add",
           [](CellChooser& self, std::size_t first, const ListIn<double>& values) {
             for (std::size_t i = 0; i < values.size(); ++i) self.add(first + i, values.data()[i]);
           })
      .def("marks",
           [](const CellChooser& self) {
             std::vector<std::uint8_t> marks = self.marks();
             const std::size_t size = marks.size();
             return array_of<bool>(std::move(marks), {size});
           })
      .def("check", &CellChooser::check);
}

}  // namespace

void bind_shaping(nb::module_& module) {
  bind_shapes(module);
  bind_passages(module);
  bind_inside(module);
}

}  // namespace nearway::python
