#include "cli/report.h"

#include <array>
#include <cmath>

namespace nearway::cli {
namespace {

constexpr std::array<std::string_view, 5> kStatusNames{"ok", "outside", "no_match", "unreachable",
                                                       "invalid"};

}  // namespace

Report::Report(const Run& run, std::string_view from_column, std::string_view to_column,
               io::RouteMap::Words words)
    : run_(run), output_(run.options().output) {
  using Type = io::Column::Type;
  const Options& options = run.options();
  io::Layout layout{{{std::string(from_column)},
                     {std::string(to_column)},
                     {"distance", Type::kReal},
                     {"straight_distance", Type::kReal},
                     {"status"}},
                    io::Shape::kPoint,
                    run.crs()};
  if (options.k) layout.columns.push_back({"rank", Type::kInteger});
  table_ = io::open_writer(output_, layout);
  if (!options.paths.empty()) {
    layout.shape = io::Shape::kLine;
    paths_ = io::open_writer(paths_output_.emplace(options.paths), layout);
  }
  if (!options.map.empty()) {
    map_output_.emplace(options.map);
    map_.emplace(run.domain(), run.crs(), words);
  }
  if (paths_ || map_) output_.hold();  // either may yet fail
}

void Report::add(const Row& row) {
  const Point& from = row.from.point;
  std::array<io::Cell, 6> all{row.from.name};
  auto& [from_id, to_id, distance, straight_distance, status, rank] = all;
  status = kStatusNames[static_cast<std::size_t>(row.status)];
  if (row.to) {
    to_id = row.to->name;
    const double straight = run_.domain().straight_distance(from, row.to->point);
    if (std::isfinite(straight)) straight_distance = straight;
  }
  if (row.status == Status::kOk) {
    distance = row.distance;
    rank = row.rank;
  }
  const auto cells = std::span(all).first(run_.options().k ? 6 : 5);
  table_->write(cells, std::span(&from, is_finite(from) ? 1 : 0));
  if (paths_ && row.to && row.status == Status::kOk) {
    std::vector<Point> path = run_.domain().path(from, row.to->point);
    if (path.size() == 1) path.push_back(from);  // a line needs two points
    paths_->write(cells, path);
  }
}

void Report::finish() {
  table_->finish();
  if (paths_) paths_->finish();
  if (map_output_ && map_) map_output_->write(map_->svg(run_.options().credit));

  // Every file is written before any takes its place. Standard output comes last: its reader may
  // have gone, which must not cost the files.
  std::vector<io::Output*> files;
  if (paths_output_) files.push_back(&*paths_output_);
  if (map_output_) files.push_back(&*map_output_);
  if (!output_.path().empty()) files.push_back(&output_);
  for (io::Output* file : files) file->flush();
  for (io::Output* file : files) file->commit();
  output_.flush();
}

}  // namespace nearway::cli
