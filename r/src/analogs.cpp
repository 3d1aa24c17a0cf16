#include "nearway/analogs.h"

#include "entries.h"
#include "land.h"
#include "nearway/results.h"
#include "waiting.h"

namespace nearway::r {
namespace {

/// The places and values that a search refers to, owned so that the search can be abandoned.
struct Question {
  Points past;
  Points present;
  std::vector<Numbers> before;
  std::vector<Numbers> after;
  Numbers tolerances;
  std::vector<Numbers> by_place;  ///< Empty for a variable that has one tolerance.

  [[nodiscard]] std::vector<Variable> variables() const {
    std::vector<Variable> all;
    for (std::size_t i = 0; i < tolerances.size(); ++i)
      all.push_back({before.at(i), after.at(i), tolerances[i], by_place.at(i)});
    return all;
  }
};

Places places_of(const Points& points) {
  return {points.size(), [&points](std::size_t i) { return points[i]; }};
}

/// The compass for a rotated grid's pole, or for the directions of two axes.
Compass compass_of(SEXP given) {
  if (Rf_isMatrix(given) == TRUE) return Compass(from_r<Points>(given).at(0));
  const auto directions = from_r<Texts>(given);
  return directions.empty() ? Compass() : Compass(directions[0], directions.at(1));
}

/// The columns of `AnalogColumns`, with k rows for each source.
cpp11::sexp analogs(const Held<Land>& land, SEXP given) {
  const auto question = std::make_shared<const Question>(Question{
      field<Points>(given, "past"), field<Points>(given, "present"),
      field<std::vector<Numbers>>(given, "before"), field<std::vector<Numbers>>(given, "after"),
      field<Numbers>(given, "tolerances"), field<std::vector<Numbers>>(given, "by_place")});
  const AnalogOptions options{.strict = field<bool>(given, "strict"),
                              .backward = field<bool>(given, "backward"),
                              .max_distance = field<double>(given, "within"),
                              .k = field<std::size_t>(given, "k"),
                              .euclidean = field<bool>(given, "euclidean")};
  const AnalogColumns layout(field<Texts>(given, "names"), question->variables(), options,
                             field<std::optional<double>>(given, "years"),
                             compass_of(field<SEXP>(given, "compass")));
  const Points& sources = options.backward ? question->present : question->past;
  const Places targets = places_of(options.backward ? question->past : question->present);
  const Show show =
      field<bool>(given, "progress") ? progress_bar("Searching", sources.size()) : Show();
  const Analogs found = abandonable(
      [question, options, domain = land->domain()](const Batch& batch) {
        return Analogs(domain, places_of(question->past), places_of(question->present),
                       question->variables(), options, batch);
      },
      show);
  if (show) show(sources.size());

  // The table is the largest thing here, so it is filled where R will keep it.
  const std::size_t rows = sources.size() * options.k;
  std::vector<Named> columns;
  std::vector<double*> cells;
  for (const std::string& name : layout.names()) {
    columns.emplace_back(
        name, cpp11::sexp(cpp11::safe[Rf_allocVector](REALSXP, static_cast<R_xlen_t>(rows))));
    cells.push_back(REAL(columns.back().value));
  }
  const Batch batch = interruptible();
  EdgeWatch watch(land->checker());
  Numbers row(columns.size());
  for (std::size_t i = 0; i < rows; ++i) {
    const std::size_t source = i / options.k;
    const Analog analog = found.at(source, i % options.k);
    layout.fill(row, source, analog, sources[source], targets.at);
    for (std::size_t j = 0; j < row.size(); ++j)
      cells[j][i] = std::isnan(row[j]) ? NA_REAL : row[j];
    if (land->watches_routes() && analog.status == Analog::Status::kOk)
      watch.add(sources[source], targets.at(analog.place), analog.distance);
    if (i % 1024 == 0) batch.progress(i);
  }
  for (const Warning& warning : watch.warnings()) warn(warning);
  return record(columns);
}

/// The names of the statuses, in the order of their numbers.
Texts statuses() {
  Texts names;
  for (int i = 0; i <= static_cast<int>(Status::kUnreachable); ++i)
    names.emplace_back(name_of(static_cast<Status>(i)));
  return names;
}

}  // namespace

void add_analogs(Entries& entries) {
  entries.add<analogs>("analogs");
  entries.add<statuses>("statuses");
}

}  // namespace nearway::r
