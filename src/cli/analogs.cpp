#include "nearway/analogs.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "analogs/decimals.h"
#include "cli/commands.h"
#include "cli/report.h"
#include "cli/tolerances.h"
#include "io/analog_map.h"
#include "io/map_panel.h"

namespace nearway::cli {
namespace {

Status status_of(const Analog& analog) {
  constexpr std::array kStatuses{Status::kOk, Status::kOutside, Status::kNoMatch, Status::kInvalid};
  return kStatuses[static_cast<std::size_t>(analog.status)];
}

std::vector<io::Column> analog_columns(const Comparison& comparison) {
  std::vector<io::Column> columns{{"source"}, {"analog"}};
  for (const char* name :
       {"x", "y", "analog_x", "analog_y", "distance", "straight_distance", "bearing", "velocity"}) {
    columns.push_back({name, io::Column::Type::kReal});
  }
  for (const std::string& name : comparison.names) {
    columns.push_back({name + "_change", io::Column::Type::kReal});
  }
  columns.push_back({"status"});
  return columns;
}

class AnalogReport {
 public:
  AnalogReport(Run& run, const io::Climate& past, const io::Climate& present,
               const Comparison& comparison)
      : run_(run),
        options_(run.options()),
        sources_(options_.backward ? present : past),
        targets_(options_.backward ? past : present),
        comparison_(comparison),
        outputs_(run, analog_columns(comparison)) {}

  [[nodiscard]] std::size_t size() const { return sources_.size(); }

  void write(std::span<const Analog> analogs) {
    {
      Progress progress = run_.row_progress("Writing", analogs.size());
      for (std::size_t i = 0; i < analogs.size(); ++i) {
        write_row(i, analogs[i]);
        progress.show(i);
      }
    }
    warn_of_targets();
    summarise(analogs);
    outputs_.finish([&] {
      const std::string rule =
          fmt::format("An analog differs in {}.", fmt::join(comparison_.rules, ", and in "));
      return io::AnalogMap{run_.domain(), run_.crs(), sources_.points, targets_.points,
                           analogs,       rule,       options_.years,  std::nullopt}
          .svg(options_.credit);
    });
  }

 private:
  void write_row(std::size_t source, const Analog& analog) {
    const auto add = [&](double value) {
      cells_.push_back(std::isfinite(value) ? io::Cell(value) : io::Cell());
    };
    const Point from = sources_.points[source];
    std::optional<Point> to;
    cells_.assign({sources_.ids[source], {}});
    add(from.x);
    add(from.y);
    if (analog.status == Analog::Status::kOk) {
      const auto target = static_cast<std::size_t>(analog.place);
      cells_[1] = targets_.ids[target];
      to = targets_.points[target];
      for (const double value : {to->x, to->y, analog.distance, analog.straight_distance,
                                 analog.bearing, analog.distance / options_.years.value_or(NAN)}) {
        add(value);
      }
      const auto [past, present] =
          options_.backward ? std::pair(target, source) : std::pair(source, target);
      for (const Variable& variable : comparison_.variables) {
        add(decimal_sum(variable.present[present], -variable.past[past]));
      }
    }
    cells_.resize(10 + comparison_.variables.size());
    cells_.emplace_back(name_of(status_of(analog)));
    outputs_.add(cells_, from, to);
  }

  void warn_of_targets() const {
    const auto outside = std::ranges::count_if(targets_.points, [&](Point point) {
      return io::is_usable(point) && !run_.domain().contains(point);
    });
    if (outside == 0) return;
    tell(fmt::format("{}: left out {} of {}, not in the domain.", targets_.name,
                     io::with_commas(outside), io::counted(targets_.size(), "place")));
  }

  void summarise(std::span<const Analog> analogs) const {
    std::vector<double> distances;
    std::size_t detours = 0;
    for (const Analog& analog : analogs) {
      if (analog.status != Analog::Status::kOk) continue;
      distances.push_back(analog.distance);
      if (analog.distance > analog.straight_distance * (1 + 1e-9)) ++detours;
    }
    const auto count = [&](Analog::Status status) {
      return io::with_commas(std::ranges::count(analogs, status, &Analog::status));
    };
    std::string summary =
        fmt::format("{}: {} matched, {} unmatched, {} outside the domain, {} invalid.",
                    io::counted(analogs.size(), "place"), count(Analog::Status::kOk),
                    count(Analog::Status::kNoMatch), count(Analog::Status::kOutside),
                    count(Analog::Status::kInvalid));
    if (!distances.empty()) {
      std::ranges::sort(distances);
      const double median =
          (distances[distances.size() / 2] + distances[(distances.size() - 1) / 2]) / 2;
      summary +=
          fmt::format(" The median distance is {}, and {}.", io::length_text(median, run_.crs()),
                      io::counted(detours, "path is a detour", "paths are detours"));
    }
    tell(summary);
  }

  Run& run_;
  const Options& options_;
  const io::Climate& sources_;
  const io::Climate& targets_;
  const Comparison& comparison_;
  Outputs outputs_;
  std::vector<io::Cell> cells_;
};

}  // namespace

void analogs(Run& run) {
  const Options& options = run.options();
  run.enter(Phase::kRead);
  const io::Names columns = columns_named(options.tolerances);
  const io::Climate past = io::read_climate(options.tables[0], options.points, columns);
  const io::Climate present = io::read_climate(options.tables[1], options.points, columns);
  io::check_chosen_columns(options.points, past, present);
  const Comparison comparison = compare(options.tolerances, past, present, options.strict);
  AnalogReport report(run, past, present, comparison);

  run.enter(Phase::kSearch);
  Progress progress = run.progress("Searching", report.size());
  const std::vector<Analog> found =
      find_analogs(run.domain(), past.points, present.points, comparison.variables,
                   {.strict = options.strict,
                    .backward = options.backward,
                    .max_distance = options.within ? options.within->in(run.crs()) : kInfinity,
                    .shortcut = !options.no_shortcut},
                   run.batch(progress));
  progress.clear();
  run.enter(Phase::kWrite);
  report.write(found);
}

}  // namespace nearway::cli
