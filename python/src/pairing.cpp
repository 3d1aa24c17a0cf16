// Which variables of two climates go together.
#include "frontend/pairing.h"

#include <nanobind/stl/function.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include "arrays.h"
#include "bindings.h"

namespace nearway::python {

void bind_pairing(nb::module_& module) {
  using frontend::GivenPair;
  using frontend::GivenTolerance;
  using frontend::Match;
  using Name = std::optional<std::string>;

  nb::class_<VariableNames>(module, "VariableNames")
      .def(nb::init<std::string, std::vector<std::string>, bool>());
  module.def("name_bands", name_bands);
  module.def("find_variable", find_variable);
  nb::class_<GivenTolerance>(module, "GivenTolerance")
      .def(nb::init<Name, Name, std::optional<VariableNames>>(), nb::arg().none(), nb::arg().none(),
           nb::arg().none());
  nb::class_<GivenPair>(module, "GivenPair").def(nb::init<std::string, std::string>());
  nb::class_<Match>(module, "Match")
      .def_ro("past", &Match::past)
      .def_ro("present", &Match::present)
      .def_ro("tolerance", &Match::tolerance)
      .def_ro("source", &Match::source);
  module.def("pair_variables", [](const VariableNames& past, const VariableNames& present,
                                  const std::vector<GivenTolerance>& tolerances,
                                  const std::vector<GivenPair>& pairs, const Spelling& spell) {
    auto [matches, warnings] = frontend::pair_variables({past}, {present}, tolerances, pairs, spell,
                                                        frontend::Caller::kPython);
    return nb::make_tuple(std::move(matches), std::move(warnings));
  });
}

}  // namespace nearway::python
