#include "nearway/domain.h"

#include <nanobind/stl/array.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <cmath>

#include "arrays.h"
#include "bindings.h"
#include "frontend/region.h"
#include "nearway/world.h"
#include "unlocked.h"

namespace nearway::python {
namespace {

nb::dict describe(const Domain& domain) {
  const DomainInfo& info = domain.info();
  nb::dict facts;
  facts["parts"] = info.parts;
  facts["holes"] = info.holes;
  facts["vertices"] = info.vertices;
  facts["area"] = info.area;
  nb::list repairs;
  for (const auto& [what, where] : info.repairs)
    repairs.append(nb::make_tuple(where.x, where.y, what));
  facts["repairs"] = repairs;
  return facts;
}

}  // namespace

void bind_domain(nb::module_& module) {
  module.def("world_land", [] { return list_of(unlocked(world_land)); });
  nb::class_<Domain>(module, "Domain")
      .def(
          "__init__",
          [](Domain* self, const PolygonsIn& rings, bool lonlat, bool barrier,
             const ExtentIn& extent, const PointsIn& around, double fill_holes, unsigned threads,
             const PolygonsIn& opened, const PolygonsIn& closed, const PolygonsIn& clipped,
             bool only_around, std::size_t parts, double clearance, bool ellipsoid) {
            const std::vector<Polygon> polygons = polygons_of(rings);
            const std::vector<Polygon> open = polygons_of(opened);
            const std::vector<Polygon> close = polygons_of(closed);
            const std::vector<Polygon> clip = polygons_of(clipped);
            const std::vector<Point> points = copy_of(around);
            const DomainOptions options{.lonlat = lonlat,
                                        .barrier = barrier,
                                        .extent = extent_of(extent),
                                        .around = points,
                                        .fill_holes = fill_holes,
                                        .threads = threads,
                                        .open = open,
                                        .close = close,
                                        .only_around = only_around,
                                        .clip = clip,
                                        .parts = parts,
                                        .clearance = clearance,
                                        .ellipsoid = ellipsoid};
            new (self)
                Domain(unlocked([&] { return frontend::domain_for_points(polygons, options); }));
          },
          nb::arg(), nb::arg(), nb::arg(), nb::arg().none(), nb::arg(), nb::arg(), nb::arg(),
          nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg())
      .def("check_promised",
           [](const Domain& self, const PointsIn& points, std::string place) {
             return frontend::check_promised(self, copy_of(points), std::move(place));
           })
      .def("check_whole", frontend::check_whole)
      .def("info", describe)
      .def("outline", [](const Domain& self) { return list_of(self.outline()); })
      .def("contains",
           [](const Domain& self, const PointsIn& array, unsigned threads) {
             return array_of<bool>(unlocked(threads,
                                            [&self, points = copy_of(array)](const Batch& batch) {
                                              return self.contains_each(points, batch);
                                            }),
                                   {array.shape(0)});
           })
      .def(
          "part",
          [](const Domain& self, const PointsIn& array, unsigned threads) {
            return array_of(unlocked(threads, [&self, points = copy_of(array)](const Batch& batch) {
              return self.part(points, batch);
            }));
          })
      .def("snap",
           [](const Domain& self, const PointsIn& array, double reach, unsigned threads) {
             std::vector<Point> points = copy_of(array);
             std::vector<double> moves;
             for (const Placement& placement : unlocked(threads, [&](const Batch& batch) {
                    return self.snap(points, reach, batch);
                  })) {
               moves.push_back(placement.is_inside ? placement.gap : NAN);
             }
             return nb::make_tuple(array_of(std::move(points)), array_of(std::move(moves)));
           })
      .def("distances",
           [](const Domain& self, const PointsIn& from, const PointsIn& to, unsigned threads) {
             return array_of(
                 unlocked(threads, [&self, a = copy_of(from), b = copy_of(to)](const Batch& batch) {
                   return self.distances(a, b, batch);
                 }));
           })
      .def("distance_matrix",
           [](const Domain& self, const PointsIn& from, const PointsIn& to, unsigned threads) {
             return array_of(
                 unlocked(threads, [&self, a = copy_of(from), b = copy_of(to)](const Batch& batch) {
                   return self.distance_matrix(a, b, batch);
                 }));
           })
      .def("path", [](const Domain& self, std::array<double, 2> a, std::array<double, 2> b) {
        return array_of(unlocked([&] { return self.path({a[0], a[1]}, {b[0], b[1]}); }));
      });
}

}  // namespace nearway::python
