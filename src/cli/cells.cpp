#include "nearway/cells.h"

#include <fmt/format.h>

#include "cli/commands.h"
#include "cli/outputs.h"
#include "cli/sites.h"
#include "frontend/simple_features.h"
#include "io/maps/cell_map.h"
#include "io/maps/map_panel.h"
#include "mesh/overlay.h"

namespace nearway::cli {
namespace {

void write_cells(const Run& run, io::Output& output, End end, std::span<const io::Record> sites,
                 std::span<nearway::Cell> cells) {
  std::vector<io::Column> columns{{"site"}, {"area", io::Column::Type::kReal}};
  if (run.options().snap) columns.push_back({"snapped_by", io::Column::Type::kReal});
  add_kept_columns(columns, end, output.path());
  const auto table = io::open_writer(output, {columns, io::Shape::kArea, run.crs().as_stated()});
  io::Rows rows;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    std::vector<io::Cell> row{sites[i].id, cells[i].area};
    if (run.options().snap) row.emplace_back(sites[i].placement.gap);
    add_kept_cells(row, end, sites[i].kept);
    for_each_ring(cells[i].polygons, [&](RingName, Ring& ring) {
      for (Point& point : ring) point = run.crs().as_stated(point);
    });
    table->add_area(rows, row, cells[i].polygons);
    table->write(rows);
    rows.clear();
  }
  table->finish();
}

}  // namespace

void voronoi_cells(Run& run) {
  const Options& options = run.options();
  io::PointFile file = run.read_sites(false);
  io::check_chosen_columns(options.points, file.columns, file.name);
  run.build_domain({&file}, {.reach = options.within});
  io::Output output(options.output);
  std::optional<io::Output> map;
  if (!options.map.empty()) map.emplace(options.map);

  run.enter(Phase::kIndex);
  const Sites sites(run, file);
  sites.check(run, file);
  const Index index(run.domain(), sites.points, run.index_options());
  run.enter(Phase::kSearch);
  CellOptions wanted{run.within()};
  if (options.border_tolerance) wanted.tolerance = options.border_tolerance->in(run.crs());
  auto [cells, tolerance] =
      io::about(file.name, [&] { return find_cells(index, wanted, {options.threads}); });

  run.enter(Phase::kWrite);
  const bool lonlat = run.domain().info().lonlat;
  if (lonlat && !io::takes_plain_shapes(output.path())) frontend::fit_to_sphere(cells);
  const auto is_empty = [](const nearway::Cell& cell) { return cell.polygons.empty(); };
  if (const auto first = std::ranges::find_if(cells, is_empty); first != cells.end())
    warn(no_cell(file.name, file.ids[sites.row(first->site)],
                 std::ranges::count_if(cells, is_empty)));
  std::erase_if(cells, is_empty);
  std::vector<io::Record> records;
  for (const nearway::Cell& cell : cells) records.push_back(file[sites.row(cell.site)]);
  if (map) {
    const auto within = options.within ? std::optional(wanted.within) : std::nullopt;
    map->write(io::CellMap{run.domain(), run.crs(), run.scenery(), cells, records, within}.svg(
        options.credit));
    map->complete();
  }
  for (std::size_t i = 0; lonlat && i < cells.size(); ++i) {
    if (frontend::needs_orientation(cells[i].polygons))
      warn(frontend::taken_inside_out("the cell of " + in_quotes(records[i].id)));
  }
  write_cells(run, output, {"site", file.source.kept}, records, cells);
  tell(fmt::format("{}, with borders drawn to within {}.", counted(cells.size(), "cell"),
                   io::length_text(tolerance, run.crs())));
  if (!output.path().empty()) output.complete();
  if (map) map->commit();
  output.commit();
}

}  // namespace nearway::cli
