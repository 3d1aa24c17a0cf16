#include "nearway/analogs.h"

#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/variant.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <deque>

#include "arrays.h"
#include "bindings.h"
#include "nearway/grid.h"
#include "nearway/progress.h"
#include "nearway/results.h"
#include "unlocked.h"

namespace nearway::python {
namespace {

/// The name, the past, the present, the tolerance, and one for each past place or none.
using VariableIn = std::tuple<std::string, ListIn<double>, ListIn<double>, double, ListIn<double>>;

/// Points, or some cells of a grid.
using PlacesIn = std::variant<PointsIn, std::tuple<Grid, ListIn<std::int64_t>>>;

/// Places that own their points or cells. Copies share those.
Places places_of(const PlacesIn& given) {
  if (const auto* array = std::get_if<PointsIn>(&given)) {
    const auto points = std::make_shared<std::vector<Point>>(copy_of(*array));
    return {points->size(), [points](std::size_t i) { return (*points)[i]; }};
  }
  const auto grid = std::make_shared<Grid>(std::get<0>(std::get<1>(given)));
  const auto cells =
      std::make_shared<std::vector<std::int64_t>>(copy_of(std::get<1>(std::get<1>(given))));
  if (std::ranges::any_of(*cells, [&](std::size_t cell) { return cell >= grid->size(); }))
    throw nb::index_error("no such cell");
  return {cells->size(), [grid, cells](std::size_t i) { return grid->centre((*cells)[i]); }};
}

/// A finished search, which makes the rows that are asked for.
class AnalogTable {
 public:
  AnalogTable(const Domain& domain, const PlacesIn& past, const PlacesIn& present,
              const std::vector<VariableIn>& given, bool strict, bool backward, double max_distance,
              std::size_t k, bool euclidean, std::optional<double> years, const Compass& compass,
              unsigned threads, nb::handle show)
      : sources_(places_of(backward ? present : past)),
        targets_(places_of(backward ? past : present)),
        k_(k) {
    std::vector<std::string> names;
    std::vector<Variable> variables;
    for (const auto& [name, before, after, tolerance, tolerances] : given) {
      names.push_back(name);
      variables.push_back({held_.emplace_back(copy_of(before)), held_.emplace_back(copy_of(after)),
                           tolerance, held_.emplace_back(copy_of(tolerances))});
    }
    const AnalogOptions options{strict, backward, max_distance, true, k, euclidean};
    layout_.emplace(names, variables, options, years, compass);
    const auto search = [&](const Batch& batch) {
      return Analogs(domain, backward ? targets_ : sources_, backward ? sources_ : targets_,
                     variables, options, batch);
    };
    found_ = unlocked(threads, search, show);
  }
  AnalogTable(const AnalogTable&) = delete;
  AnalogTable& operator=(const AnalogTable&) = delete;

  /// Each column's numbers for a range of the sources, k for each, by its name.
  [[nodiscard]] nb::dict columns(std::size_t begin, std::size_t end) const {
    if (begin > end || end > sources_.size) throw nb::index_error("no such source");
    auto table = unlocked(1, [&](const Batch& batch) {
      std::vector<double> row(layout_->names().size());
      std::vector<std::vector<double>> filled(row.size());
      for (std::vector<double>& column : filled) column.reserve((end - begin) * k_);
      for (std::size_t result = begin * k_; result < end * k_; ++result) {
        const std::size_t i = result / k_;
        layout_->fill(row, i, found_->at(i, result % k_), sources_.at(i), targets_.at);
        for (std::size_t column = 0; column < row.size(); ++column)
          filled[column].push_back(row[column]);
        if (i % 4096 == 0) batch.progress(i - begin);
      }
      return filled;
    });
    nb::dict named;
    for (std::size_t i = 0; i < table.size(); ++i)
      named[layout_->names()[i].c_str()] = array_of(std::move(table[i]));
    return named;
  }

 private:
  Places sources_;
  Places targets_;
  std::size_t k_;
  std::deque<std::vector<double>> held_;  ///< The values that `layout_` refers to.
  std::optional<AnalogColumns> layout_;
  std::optional<Analogs> found_;
};

}  // namespace

void bind_analogs(nb::module_& module) {
  nb::class_<Compass>(module, "Compass")
      .def(nb::init<std::string_view, std::string_view>())
      .def("__init__", [](Compass* self, double x, double y) {
        new (self) Compass(Point{x, y});
      });
  nb::class_<AnalogTable>(module, "AnalogTable")
      .def(nb::init<const Domain&, const PlacesIn&, const PlacesIn&, const std::vector<VariableIn>&,
                    bool, bool, double, std::size_t, bool, std::optional<double>, const Compass&,
                    unsigned, nb::handle>(),
           nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg(),
           nb::arg(), nb::arg().none(), nb::arg(), nb::arg(), nb::arg())
      .def("columns", &AnalogTable::columns);
  nb::class_<ProgressBar>(module, "ProgressBar")
      .def(nb::init<std::string, std::size_t>())
      .def("line", &ProgressBar::line);
  module.def("statuses", [] {
    std::vector<std::string_view> names;
    for (int i = 0; i <= static_cast<int>(Status::kUnreachable); ++i)
      names.push_back(name_of(static_cast<Status>(i)));
    return names;
  });
}

}  // namespace nearway::python
