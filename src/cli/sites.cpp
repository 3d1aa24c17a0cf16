#include "cli/sites.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/point_table.h"
#include "io/value_columns.h"

namespace nearway::cli {

Sites::Sites(const Run& run, io::PointFile& file) {
  place(run, file, kSites);
  for (std::size_t row = 0; row < file.size(); ++row) {
    if (!file.is_inside(row)) continue;
    rows.push_back(row);
    points.push_back(file.points[row]);
  }
}

std::vector<double> Sites::gather(std::span<const double> by_row) const {
  std::vector<double> own;
  own.reserve(rows.size());
  for (const std::size_t row : rows) own.push_back(by_row[row]);
  return own;
}

void Sites::check_spread(const Run& run, const io::PointFile& file) const {
  if (run.options().snap || points.empty()) check(run, file);
}

void Sites::check(const Run& run, const io::PointFile& file) const {
  if (points.empty()) warn(no_sites(file.name));
  check_groups(run, {&file});
}

ValuedFile::ValuedFile(const Run& run, const std::string& column) {
  const Options& options = run.options();
  const auto table = io::open_point_table(options.tables[0], options.points, false, {column});
  const io::PointReader reader(*table, options.tables[0], options.points);
  io::check_chosen_columns({.keep = {column}}, table->columns(), table->name());
  io::ValueColumns cells(*table);
  cells.add(io::find_column(*table, column).value());
  io::PointFile::operator=(io::read_rows(*table, reader, warn, &cells));
  io::ValueColumn& read = cells.columns()[0];
  std::ranges::for_each(read.doubts, warn);
  if (!read.has_number && size() > 0)
    throw Error(fmt::format("{}: no row has a number in {}.", name, in_quotes(column)));
  values = std::move(read.values);

  std::vector<std::size_t> missing;
  for (std::size_t row = 0; row < size(); ++row) {
    if (!std::isnan(values[row]) || !io::has_coordinates(points[row])) continue;
    missing.push_back(row);
    points[row] = {NAN, NAN};
  }
  if (missing.empty()) return;
  warn({Warning::Code::kNotANumber, name,
        fmt::format("{} of {} left out for want of a number in {}, starting with {}.",
                    with_commas(missing.size()),
                    counted(size(), "site") + (missing.size() == 1 ? " is" : " are"),
                    in_quotes(column), in_quotes(ids[missing[0]]))});
}

ShapeIndex index_shapes(const Run& run, io::PointFile& file) {
  std::vector<Shapes> sites(file.size());
  for (std::size_t row = 0; row < file.size(); ++row) {
    if (!is_finite(file.points[row])) continue;
    const auto own = file.shapes.find(row);
    sites[row] = own != file.shapes.end() ? own->second : Shapes{.lines = {{file.points[row]}}};
  }
  const Options& options = run.options();
  ShapeIndex index = io::about(file.name, [&] {
    return ShapeIndex(
        run.domain(), sites,
        {options.snap ? options.snap->in(run.crs()) : 0, !options.no_shortcut, options.threads});
  });

  std::vector<std::size_t> outside;
  file.placements.assign(file.size(), {});
  for (std::size_t row = 0; row < file.size(); ++row) {
    file.placements[row].is_inside = index.is_inside(static_cast<SiteId>(row));
    if (!file.is_inside(row) && io::has_coordinates(file.points[row])) outside.push_back(row);
  }
  if (!outside.empty())
    warn(shapes_outside(file.name, file.ids[outside[0]], outside.size(), file.size(),
                        io::spell_option));
  return index;
}

}  // namespace nearway::cli
