// Rows of a table that probably should not count.
#include <nanobind/stl/function.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include "arrays.h"
#include "bindings.h"
#include "frontend/suspect_rows.h"
#include "nearway/coordinates.h"
#include "unlocked.h"

namespace nearway::python {

void bind_rows(nb::module_& module) {
  using frontend::FlagCount;
  using frontend::Repeats;
  using Columns = std::vector<std::string>;

  nb::class_<FlagCount>(module, "FlagCount")
      .def_static("of_column", FlagCount::of_column)
      .def("add", nb::overload_cast<std::string_view, std::size_t>(&FlagCount::add))
      .def("warning", &FlagCount::warning);
  module.def("check_zeros", [](const PointsIn& points, std::string place) {
    frontend::ZeroWatch watch;
    for (std::size_t i = 0; i < points.shape(0); ++i) {
      if (const Point point{points(i, 0), points(i, 1)}; is_usable(point, true)) watch.add(point);
    }
    return watch.warning(std::move(place));
  });
  // The count, and the first two rows of one place.
  module.def("find_repeats", [](const PointsIn& array) {
    const std::optional<Repeats> found =
        unlocked([points = copy_of(array)] { return frontend::find_repeats(points); });
    return found ? nb::object(nb::make_tuple(found->count, found->earlier, found->later))
                 : nb::none();
  });
  module.def("repeated_places",
             [](std::string place, std::size_t count, std::size_t rows, const Columns& differing,
                const Columns& cells, const Spelling& spell) {
               return frontend::repeated_places(std::move(place), {.count = count}, rows, differing,
                                                cells, spell);
             });
}

}  // namespace nearway::python
