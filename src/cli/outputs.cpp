#include "cli/outputs.h"

#include <algorithm>
#include <utility>

#include "geometry/threads.h"
#include "io/flattening.h"

namespace nearway::cli {
namespace {

/// A column keeps its name unless that is taken, and then says which end it is from.
void add_kept_columns(std::vector<io::Column>& columns, const End& end) {
  using Type = io::Column::Type;
  for (const io::KeptColumn& kept : end.kept) {
    std::string name = kept.name;
    // GIS formats and routes have columns of their own.
    while (io::has_name(io::Names{"fid", "geom", "wkt"}, name) ||
           std::ranges::any_of(
               columns, [&](const io::Column& other) { return io::same_name(other.name, name); })) {
      name.insert(0, end.name + "_");
    }
    columns.push_back({name, !kept.is_numeric ? Type::kText
                             : kept.is_whole  ? Type::kInteger
                                              : Type::kReal});
  }
}

void add_kept_cells(std::vector<io::Cell>& cells, const End& end, std::string_view kept) {
  for (const io::KeptColumn& column : end.kept) {
    const std::string_view text = kept.substr(0, kept.find('\0'));
    kept.remove_prefix(std::min(kept.size(), text.size() + 1));
    io::Cell& cell = cells.emplace_back();
    if (!column.is_numeric) {
      if (!text.empty()) cell = text;
    } else if (const std::optional<double> number = io::parse_number(text)) {
      cell = column.is_whole ? io::Cell(static_cast<std::int64_t>(*number)) : io::Cell(*number);
    }
  }
}

}  // namespace

Outputs::Outputs(const Run& run, std::vector<io::Column> columns, End from, End to)
    : run_(run),
      from_(std::move(from)),
      to_(std::move(to)),
      edge_watch_(run),
      output_(run.options().output) {
  const Options& options = run.options();
  if (options.snap) {
    columns.push_back({"snapped_by", io::Column::Type::kReal});
    columns.push_back({to_.name + "_snapped_by", io::Column::Type::kReal});
  }
  for (End* end : {&from_, &to_}) {
    // CSV has no types, so there each cell stays exactly as it was written.
    const bool is_csv = options.output.empty() || io::has_extension(options.output, {".csv"});
    for (io::KeptColumn& kept : end->kept) kept.is_numeric &= !is_csv;
    add_kept_columns(columns, *end);
  }
  io::Layout layout{std::move(columns), io::Shape::kPoint, run.crs()};
  if (!options.writes_raster()) table_ = io::open_writer(output_, layout);
  if (!options.paths.empty()) {
    layout.shape = io::Shape::kLine;
    paths_ = io::open_writer(paths_output_.emplace(options.paths), layout);
  }
  if (!options.map.empty()) map_output_.emplace(options.map);
  if (paths_output_ || map_output_) output_.hold();  // either may yet fail
}

void Outputs::Block::add(std::vector<io::Cell>& cells, const io::Record& from, const io::Record* to,
                         std::optional<double> distance) {
  const Run& run = outputs_->run_;
  if (run.options().snap) {
    for (const io::Record* end : {&from, to}) {
      cells.push_back(end != nullptr && end->gap >= 0 ? io::Cell(end->gap) : io::Cell());
    }
  }
  add_kept_cells(cells, outputs_->from_, from.kept);
  add_kept_cells(cells, outputs_->to_, to == nullptr ? std::string_view() : to->kept);
  if (const auto& table = outputs_->table_)
    table->add(table_, cells, std::span(&from.point, is_finite(from.point) ? 1 : 0));
  if (!distance || to == nullptr) return;
  outputs_->edge_watch_.add(from.point, to->point, *distance);
  if (const auto& paths = outputs_->paths_)
    paths->add(paths_, cells, io::route_line(run.domain(), from.point, to->point));
}

void Outputs::write(std::size_t items, std::size_t rows_each,
                    const std::function<void(Block&, std::size_t, std::size_t)>& fill) {
  // A route takes far more time and memory than its row does.
  const std::size_t block_size = 1 + (paths_ ? 16 : 512) / (rows_each + 1);
  const std::size_t round = 32 * block_size * (items > block_size ? Threads::available() : 1);
  std::optional<Progress> progress;
  if (items > round) progress.emplace("Writing", items, run_.shows_row_progress());
  for (std::size_t first = 0; first < items; first += round) {
    const std::size_t count = std::min(round, items - first);
    const std::size_t blocks = chunk_count(count, block_size);
    blocks_.resize(std::max(blocks_.size(), blocks), Block(*this));
    share_chunks(count, block_size, [&](std::size_t begin, std::size_t end) {
      fill(blocks_[begin / block_size], first + begin, first + end);
    });
    for (Block& block : std::span(blocks_).first(blocks)) {
      if (table_) table_->write(block.table_);
      if (paths_) paths_->write(block.paths_);
      block.table_.clear();
      block.paths_.clear();
    }
    if (progress) progress->show(first + count);
  }
}

void Outputs::finish(const std::function<std::string()>& draw_map) {
  edge_watch_.warn();
  if (table_) table_->finish();
  if (paths_) paths_->finish();
  if (map_output_) map_output_->write(draw_map());

  // Every file is written before any takes its place. Standard output comes last: its reader may
  // have gone, which must not cost the files.
  std::vector<io::Output*> files;
  if (paths_output_) files.push_back(&*paths_output_);
  if (map_output_) files.push_back(&*map_output_);
  if (!output_.path().empty()) files.push_back(&output_);
  for (io::Output* file : files) file->complete();
  for (io::Output* file : files) file->commit();
  output_.flush();
}

}  // namespace nearway::cli
