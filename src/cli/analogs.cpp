#include "nearway/analogs.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <vector>

#include "analogs/decimals.h"
#include "cli/commands.h"
#include "cli/placement.h"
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

/// A change for each variable, and then the status, come last.
enum Column : std::uint8_t {
  kSource,
  kAnalog,
  kX,
  kY,
  kAnalogX,
  kAnalogY,
  kDistance,
  kStraight,
  kBearing,
  kVelocity,
  kChanges
};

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
        outputs_(run, analog_columns(comparison), {"source", sources_.source.kept},
                 {"analog", targets_.source.kept}) {
    if (!options_.writes_raster()) return;
    if (!sources_.grid)
      throw Error(sources_.name +
                  ": this is not a raster, so the results have no grid to be written on.");
    band_columns_ = {kDistance, kStraight, kBearing};
    if (options_.years) band_columns_.push_back(kVelocity);
    band_columns_.insert(band_columns_.end(), {kAnalog, kAnalogX, kAnalogY});
    for (std::size_t i = 0; i <= comparison.variables.size(); ++i)
      band_columns_.push_back(kChanges + i);
    io::Names bands;
    const std::vector<io::Column> columns = analog_columns(comparison);
    for (const std::size_t column : band_columns_) bands.push_back(columns[column].name);
    raster_.emplace(outputs_.results(), *sources_.grid, sources_.grid_crs, bands);
  }

  [[nodiscard]] std::size_t size() const { return sources_.size(); }

  void write(std::span<const Analog> analogs) {
    outputs_.write(analogs.size(), 1,
                   [&](Outputs::Block& block, std::size_t begin, std::size_t end) {
                     std::vector<io::Cell> cells;
                     for (std::size_t i = begin; i < end; ++i) {
                       const std::optional<io::Record> to = set_cells(cells, i, analogs[i]);
                       block.add(cells, sources_[i], to ? &*to : nullptr, analogs[i].distance);
                     }
                   });
    if (raster_) write_raster(analogs);
    summarise(analogs);
    outputs_.finish([&] {
      const std::string rule =
          fmt::format("An analog differs in {}.", fmt::join(comparison_.rules, ", and in "));
      return io::AnalogMap{run_.domain(), run_.crs(), sources_.points, targets_.points,
                           analogs,       rule,       options_.years,  cell_size()}
          .svg(options_.credit);
    });
  }

 private:
  void write_raster(std::span<const Analog> analogs) {
    Progress progress = run_.progress("Writing", analogs.size());
    std::vector<io::Cell> cells;
    std::vector<double> values;
    for (std::size_t source = 0; source < analogs.size(); ++source) {
      // A raster holds numbers in place of the two texts.
      if (set_cells(cells, source, analogs[source])) {
        const auto target = static_cast<std::size_t>(analogs[source].place);
        cells[kAnalog] = static_cast<double>((targets_.grid ? targets_.cells[target] : target) + 1);
      }
      cells.back() = static_cast<double>(analogs[source].status);
      values.clear();
      for (const std::size_t column : band_columns_) {
        const double* number = std::get_if<double>(&cells[column]);
        values.push_back(number == nullptr ? NAN : *number);
      }
      raster_->write(sources_.cells[source], values);
      progress.show(source);
    }
    raster_->finish();
  }

  /// In the domain's coordinates, if the sources are upright cells there.
  [[nodiscard]] std::optional<Point> cell_size() const {
    const std::optional<Grid>& grid = sources_.grid;
    if (!grid || grid->across.y != 0 || sources_.grid_crs.definition() != run_.crs().definition())
      return std::nullopt;
    return Point{std::abs(grid->across.x), std::abs(grid->down.y)};
  }

  /// Returns the place of the analog, if there is one.
  std::optional<io::Record> set_cells(std::vector<io::Cell>& cells, std::size_t source,
                                      const Analog& analog) const {
    const auto add = [&](double value) {
      cells.push_back(std::isfinite(value) ? io::Cell(value) : io::Cell());
    };
    const Point from = sources_.points[source];
    std::optional<io::Record> to;
    cells.assign({sources_.ids[source], {}});
    add(from.x);
    add(from.y);
    if (analog.status == Analog::Status::kOk) {
      const auto target = static_cast<std::size_t>(analog.place);
      cells[kAnalog] = targets_.ids[target];
      to = targets_[target];
      for (const double value :
           {to->point.x, to->point.y, analog.distance, analog.straight_distance, analog.bearing,
            analog.distance / options_.years.value_or(NAN)}) {
        add(value);
      }
      const auto [past, present] =
          options_.backward ? std::pair(target, source) : std::pair(source, target);
      for (const Variable& variable : comparison_.variables) {
        add(decimal_sum(variable.present[present], -variable.past[past]));
      }
    }
    cells.resize(kChanges + comparison_.variables.size());
    cells.emplace_back(name_of(status_of(analog)));
    return to;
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
  std::optional<io::RasterWriter> raster_;
  std::vector<std::size_t> band_columns_;  ///< Those that a raster has bands for.
};

/// Without --domain, it is the cells that have data in either raster.
void use_cells_as_domain(Run& run, std::span<const std::optional<io::Raster>> rasters) {
  io::DomainFile file;
  std::vector<std::uint8_t> mask;
  const std::string* name = nullptr;
  for (std::size_t i = 0; i < rasters.size(); ++i) {
    if (!rasters[i]) continue;
    if (name == nullptr) {
      name = &run.options().tables[i];
      file = {{}, rasters[i]->crs(), rasters[i]->grid()};
      mask = rasters[i]->mask();
    } else if (rasters[i]->grid() == file.grid) {
      std::ranges::transform(mask, rasters[i]->mask(), mask.begin(), std::bit_or());
    }
  }
  if (name == nullptr)
    throw UsageError("--domain is required, unless PAST or PRESENT is a raster.");
  run.use_domain_file(io::domain_of_cells(*file.grid, file.crs, std::move(mask)), *name);
}

std::pair<io::Climate, io::Climate> read_climates(Run& run) {
  const Options& options = run.options();
  std::array<std::optional<io::Raster>, 2> rasters;
  for (std::size_t i = 0; i < 2; ++i) {
    if (!io::is_raster_file(options.tables[i])) continue;
    // With no --domain the rasters are the domain, so --crs replaces their own.
    rasters[i].emplace(options.tables[i], options.points.points_crs);
    if (options.domain.empty() && options.crs.known()) rasters[i]->set_crs(options.crs);
  }
  if (rasters[0] && rasters[1]) rasters[1]->align_with(rasters[0]->grid());
  if (options.domain.empty()) use_cells_as_domain(run, rasters);
  const io::Names columns = rasters[0] ? io::Names() : columns_named(options.tolerances);
  const auto read = [&](std::size_t i) {
    return rasters[i] ? io::read_climate(*rasters[i], options.tables[i], options.points)
                      : io::read_climate(options.tables[i], options.points, columns);
  };
  std::pair<io::Climate, io::Climate> climates{read(0), read(1)};
  io::check_chosen_columns(options.points, climates.first, climates.second);
  return climates;
}

}  // namespace

void analogs(Run& run) {
  const Options& options = run.options();
  auto [past, present] = read_climates(run);
  const Comparison comparison =
      compare(options.tolerances, past, present, run.crs(), options.strict);
  run.build_domain({&past, &present});

  run.enter(Phase::kSearch);
  place(run, past, kPlaces);
  place(run, present, kPlaces);
  AnalogReport report(run, past, present, comparison);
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
