#include "cli/fix_file.h"

#include <algorithm>

#include "cli/run.h"
#include "cli/values.h"
#include "io/point_table.h"

namespace nearway::cli {

FixFile::FixFile(const Options& options, TimeReader read)
    : options_(options),
      table_(io::open_point_table(options.tables[0], options.points, false,
                                  {options.by, options.order})) {
  const Names& columns = table_->columns();
  if (!options.order.empty())
    order_ = has_name(columns, options.order) ? Names{options.order} : parse_names(options.order);
  io::PointOptions chosen = options.points;
  chosen.keep.insert(chosen.keep.end(), order_.begin(), order_.end());
  chosen.keep.push_back(options.by);
  const io::PointReader reader(*table_, options.tables[0], options.points);
  io::check_chosen_columns(chosen, columns, table_->name());
  for (std::size_t i = 0; i < columns.size(); ++i) {
    if (has_name(chosen.keep, columns[i]) || may_order_fixes(columns[i])) cells_[i];
  }
  points = io::read_rows(*table_, reader, warn, this);

  fixes.resize(points.size());
  if (!options.by.empty()) read_tracks();
  if (!order_.empty()) read_order(read);
  const auto column = [&](std::size_t i) { return cells_.at(i); };
  if (const auto warning = check_unused_columns(fixes, !options.by.empty(), !order_.empty(),
                                                points.columns, column, io::spell_option))
    warn({warning->code, points.name, warning->message});
}

void FixFile::read_row() {
  lines_.push_back(table_->position());
  for (auto& [column, cells] : cells_) cells.emplace_back(table_->text(column));
}

const Names& FixFile::cells(const std::string& name) const {
  return cells_.at(io::find_column(*table_, name).value());
}

void FixFile::read_tracks() {
  Names names = cells(options_.by);
  std::ranges::transform(names, names.begin(), io::composed);
  const auto [tracks, warning] = number_tracks(names);
  if (warning) warn({warning->code, points.name, warning->message});
  for (std::size_t i = 0; i < tracks.size(); ++i) fixes[i].track = tracks[i];
}

void FixFile::read_order(TimeReader read) {
  Names texts = cells(order_[0]);
  for (const std::string& name : std::span(order_).subspan(1)) {
    for (std::size_t i = 0; const std::string& cell : cells(name))
      texts[i++].append(" ").append(cell);
  }
  const std::string place = points.name + ", column " + listed(order_);
  const Times times =
      io::about(place, [&] { return read(texts, options_.date_order, io::spell_option); });
  if (times.warning) warn({times.warning->code, place, times.warning->message});
  for (std::size_t i = 0; i < fixes.size(); ++i) fixes[i].time = times.values[i];
  time_kind = times.kind;
}

}  // namespace nearway::cli
