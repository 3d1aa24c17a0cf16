#include "cli/outputs.h"

#include <utility>

namespace nearway::cli {

Outputs::Outputs(const Run& run, std::vector<io::Column> columns)
    : run_(run), output_(run.options().output) {
  const Options& options = run.options();
  io::Layout layout{std::move(columns), io::Shape::kPoint, run.crs()};
  table_ = io::open_writer(output_, layout);
  if (!options.paths.empty()) {
    layout.shape = io::Shape::kLine;
    paths_ = io::open_writer(paths_output_.emplace(options.paths), layout);
  }
  if (!options.map.empty()) map_output_.emplace(options.map);
  if (paths_output_ || map_output_) output_.hold();  // either may yet fail
}

void Outputs::add(std::span<const io::Cell> cells, Point from, std::optional<Point> to) {
  table_->write(cells, std::span(&from, is_finite(from) ? 1 : 0));
  if (!paths_ || !to) return;
  std::vector<Point> path = run_.domain().path(from, *to);
  if (path.size() == 1) path.push_back(from);  // a line needs two points
  paths_->write(cells, path);
}

void Outputs::finish(const std::function<std::string()>& draw_map) {
  table_->finish();
  if (paths_) paths_->finish();
  if (map_output_) map_output_->write(draw_map());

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
