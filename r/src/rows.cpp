// Rows of a table that probably should not count.
#include "entries.h"
#include "frontend/suspect_rows.h"
#include "land.h"

namespace nearway::r {
namespace {

/// R has no option "where", so advice shows `subset` on the argument at `place`.
Spelling subset_of(const std::string& place) {
  return [place](std::string_view, std::string_view condition) {
    return from_r<std::string>(call("spell_subset", place, std::string(condition)));
  };
}

/// `tally`, a function in R, gives a column's distinct `cells` and their `counts`.
void check_flags(const Texts& names, SEXP tally, const std::string& place) {
  for (std::size_t column = 0; column < names.size(); ++column) {
    std::optional<frontend::FlagCount> flags = frontend::FlagCount::of_column(names[column]);
    if (!flags) continue;
    const cpp11::sexp found = cpp11::function(tally)(static_cast<double>(column + 1));
    const auto cells = field<Texts>(found, "cells");
    const auto counts = field<Numbers>(found, "counts");
    for (std::size_t i = 0; i < cells.size(); ++i)
      flags->add(cells[i], static_cast<std::size_t>(counts.at(i)));
    if (const auto warning = flags->warning(place, subset_of(place))) return warn(warning);
  }
}

void check_zeros(const Points& points, const std::string& place) {
  frontend::ZeroWatch watch;
  for (const Point point : points) {
    if (!std::isnan(point.x)) watch.add(point);
  }
  warn(watch.warning(place));
}

/// `compare`, a function in R, gives the `names` of the columns in which two rows differ, and the
/// later row's `cells` there.
void check_repeats(const Points& points, SEXP compare, const std::string& place) {
  const std::optional<frontend::Repeats> repeats = frontend::find_repeats(points);
  if (!repeats) return;
  const cpp11::sexp found = cpp11::function(compare)(static_cast<double>(repeats->earlier + 1),
                                                     static_cast<double>(repeats->later + 1));
  warn(frontend::repeated_places(place, *repeats, points.size(), field<Texts>(found, "names"),
                                 field<Texts>(found, "cells"), subset_of(place)));
}

}  // namespace

void add_rows(Entries& entries) {
  entries.add<check_flags>("check_flags");
  entries.add<check_zeros>("check_zeros");
  entries.add<check_repeats>("check_repeats");
}

}  // namespace nearway::r
