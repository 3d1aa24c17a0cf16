#include "nearway/drawing.h"

#include "arrays.h"
#include "bindings.h"
#include "frontend/simple_features.h"

namespace nearway::python {
namespace {

nb::list arrays_of(std::vector<std::vector<Point>> lines) {
  nb::list all;
  for (std::vector<Point>& line : lines) all.append(array_of(std::move(line)));
  return all;
}

}  // namespace

void bind_drawing(nb::module_& module) {
  module.def("coastlines", [](const Domain& domain) { return arrays_of(coastlines(domain)); });
  module.def("route_line", [](const PointsIn& path, bool lonlat) {
    const Line corners = copy_of(path);
    return array_of(frontend::valid_line(lonlat ? along_great_circles(corners) : corners, lonlat));
  });
  module.def("route_pieces", [](const PointsIn& path, double west) {
    return arrays_of(cut_at_meridian(along_great_circles(copy_of(path)), west));
  });
}

}  // namespace nearway::python
