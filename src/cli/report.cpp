#include "cli/report.h"

#include <cmath>

namespace nearway::cli {
namespace {

std::vector<io::Column> route_columns(const Run& run, std::string_view from, std::string_view to) {
  using Type = io::Column::Type;
  std::vector<io::Column> columns{{std::string(from)},
                                  {std::string(to)},
                                  {"distance", Type::kReal},
                                  {"straight_distance", Type::kReal},
                                  {"status"}};
  if (run.options().k) columns.push_back({"rank", Type::kInteger});
  return columns;
}

}  // namespace

Report::Report(const Run& run, const End& from, const End& to, io::RouteMap::Words words)
    : run_(run), outputs_(run, route_columns(run, from.name, to.name), from, to) {
  if (!run.options().map.empty()) map_.emplace(run.domain(), run.crs(), run.scenery(), words);
}

void Report::set_cells(std::vector<io::Cell>& cells, const Row& row) const {
  const bool is_ok = row.status == Status::kOk;
  cells.assign({row.from.id, {}, {}, {}, name_of(row.status)});
  if (row.to) {
    cells[1] = row.to->id;
    const double straight = run_.domain().straight_distance(row.from.point, row.to->point);
    // The two are rounded in different ways, and a path is never the shorter.
    if (std::isfinite(straight)) cells[3] = is_ok ? std::min(straight, row.distance) : straight;
  }
  if (is_ok) cells[2] = row.distance;
  if (run_.options().k) cells.push_back(is_ok ? io::Cell(row.rank) : io::Cell());
}

void Report::write(std::size_t items, std::size_t rows_each,
                   const std::function<void(std::vector<Row>&, std::size_t, std::size_t)>& fill) {
  outputs_.write(items, rows_each, [&](Outputs::Block& block, std::size_t begin, std::size_t end) {
    thread_local std::vector<Row> rows;
    thread_local std::vector<io::Cell> cells;
    rows.clear();
    fill(rows, begin, end);
    for (const Row& row : rows) {
      set_cells(cells, row);
      block.add(cells, row.from, row.to ? &*row.to : nullptr,
                row.status == Status::kOk ? std::optional(row.distance) : std::nullopt);
    }
  });
}

void Report::finish() {
  outputs_.finish([&] { return map_->svg(run_.options().credit); });
}

}  // namespace nearway::cli
