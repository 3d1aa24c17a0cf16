#include "cli/placement.h"

#include <algorithm>
#include <iterator>
#include <vector>

#include "base/threads.h"
#include "geometry/spatial_order.h"

namespace nearway::cli {
namespace {

/// A few at a time. Those that equal their counterparts in `known` are taken to be inside.
void add_unmoved(const Domain& domain, const Places& places, const Places& known,
                 Outsiders& outsiders) {
  constexpr std::size_t kAtOnce = std::size_t{1} << 17;
  std::vector<Placement> placements(std::min(kAtOnce, places.size));
  std::vector<Point> points(placements.size());
  for (std::size_t first = 0; first < places.size; first += kAtOnce) {
    const std::size_t count = std::min(kAtOnce, places.size - first);
    parallel_for(count, 4096, [&](std::size_t i) {
      points[i] = places.at(first + i);
      const bool is_known = first + i < known.size && known.at(first + i) == points[i];
      placements[i] = is_known || domain.contains(points[i])
                          ? Placement()
                          : domain.snap({&points[i], 1}, std::nullopt, {1})[0];
    });
    for (std::size_t i = 0; i < count; ++i) outsiders.add(points[i], placements[i]);
  }
}

std::optional<double> reach_of(const Run& run) {
  const std::optional<Length>& reach = run.options().snap;
  return reach ? std::optional(reach->in(run.crs())) : std::nullopt;
}

}  // namespace

void snap(const Run& run, io::Points& rows) {
  rows.placements = run.domain().snap(rows.points, reach_of(run), {run.options().threads});
}

void conclude(const Run& run, const Outsiders& outsiders, const std::string& file,
              const io::PointSource& source) {
  if (outsiders.count() == 0) return;
  const Warning warning =
      *outsiders.warning(file, {source.sample, source.x_column, source.y_column,
                                source.crs.definition(), source.crs.is_lonlat(),
                                source.is_stated ? source.crs.description() : "", reach_of(run)});
  if (warning.code == Warning::Code::kMisread) throw Error(io::to_line(warning));
  warn(warning);
}

void place(const Run& run, io::PointFile& file, Role role) {
  snap(run, file);
  Outsiders outsiders(run.checker(), role);
  for (std::size_t i = 0; i < file.size(); ++i)
    outsiders.add(file.points[i], file.placements[i], file.ids[i]);
  conclude(run, outsiders, file.name, file.source);
}

void add_rows(const Run& run, frontend::Groups& groups, const io::Points& rows,
              const std::function<bool(std::size_t)>& counts) {
  std::vector<std::size_t> chosen;
  for (std::size_t row = 0; row < rows.size() && run.domain().info().parts > 1; ++row) {
    if (!counts || counts(row)) chosen.push_back(row);
  }
  groups.add(gathered(std::span(rows.points), chosen),
             [&](std::size_t i) { return std::string(rows.ids[chosen[i]]); },
             {run.options().threads});
}

void conclude(const frontend::Groups& groups, const std::string& file,
              const std::string& other_file) {
  if (const auto warning = groups.warning(other_file == file ? file : file + " and " + other_file))
    warn(*warning);
}

void check_groups(const Run& run, std::initializer_list<const io::PointFile*> files,
                  const std::function<bool(std::size_t)>& counts) {
  frontend::Groups groups(run.checker());
  for (const io::PointFile* file : files) add_rows(run, groups, *file, counts);
  conclude(groups, (*files.begin())->name, (*std::rbegin(files))->name);
}

void place(const Run& run, io::Climate& past, io::Climate& present) {
  Places known;
  for (io::Climate* climate : {&past, &present}) {
    io::PointFile& file = climate->file();
    Outsiders outsiders(run.checker(), kPlaces);
    if (climate->raster() && !run.options().snap) {
      add_unmoved(run.domain(), climate->places(), known, outsiders);
    } else {
      climate->store_points();
      snap(run, file);
      for (std::size_t i = 0; i < file.size(); ++i)
        outsiders.add(file.points[i], file.placements[i]);
    }
    conclude(run, outsiders, file.name, file.source);
    if (climate->raster() && outsiders.count() == 0) known = climate->places();
  }
}

}  // namespace nearway::cli
