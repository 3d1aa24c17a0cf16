// What the attributes of an xarray object mean.
#include "nearway/cf.h"

#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include "arrays.h"
#include "bindings.h"

namespace nearway::python {

void bind_cf(nb::module_& module) {
  using Strings = std::vector<std::string>;
  // From NumPy's kind and item size.
  nb::class_<CfType>(module, "CfType").def("__init__", [](CfType* self, char kind, int bytes) {
    using enum CfType::Kind;
    new (self) CfType{kind == 'f'                  ? kFloat
                      : kind == 'i'                ? kSigned
                      : kind == 'u' || kind == 'b' ? kUnsigned
                                                   : kOther,
                      bytes};
  });
  nb::class_<CfAttribute>(module, "CfAttribute")
      .def(nb::init<std::string, std::vector<double>, CfType>());
  nb::class_<CfVariable>(module, "CfVariable")
      .def(nb::init<std::string, Strings, CfType, decltype(CfVariable::attributes)>());
  nb::class_<CfGrid::Axis>(module, "CfAxis")
      .def_ro("variable", &CfGrid::Axis::variable)
      .def_ro("field", &CfGrid::Axis::field)
      .def("scale", &CfGrid::Axis::scale);
  nb::class_<CfGrid>(module, "CfGrid")
      .def_ro("x", &CfGrid::x)
      .def_ro("y", &CfGrid::y)
      .def_ro("crs", &CfGrid::crs)
      .def_ro("warnings", &CfGrid::warnings)
      .def_ro("variables", &CfGrid::variables)
      .def_ro("ancillary", &CfGrid::ancillary)
      .def("is_in_wgs84", [](const CfGrid& self, int kind, const ListIn<double>& y) {
        return self.is_in_wgs84(static_cast<CfGrid::CrsKind>(kind), copy_of(y));
      });
  module.def("packing_of", packing_of);
  module.def("crs_of_mapping", crs_of_mapping);
  module.def("find_grid", [](const std::vector<CfVariable>& variables, const Strings& wanted,
                             bool has_crs) { return find_grid(variables, wanted, has_crs); });
  module.def("check_rectilinear", [](const std::string& name, const ListIn<double>& field,
                                     const ListIn<double>& by_axis) {
    check_rectilinear(name, copy_of(field), copy_of(by_axis));
  });
}

}  // namespace nearway::python
