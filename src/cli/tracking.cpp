#include "cli/tracking.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "cli/placement.h"
#include "frontend/fixes.h"
#include "io/maps/track_map.h"

namespace nearway::cli {
namespace {

void check_leg_ends(const Run& run, const io::PointFile& file, std::span<const Leg> legs) {
  std::vector<bool> is_cut_off(file.size());
  for (const Leg& leg : legs) {
    if (leg.status != Status::kOk) is_cut_off[leg.from] = is_cut_off[leg.to] = true;
  }
  check_groups(run, {&file}, [&](std::size_t row) -> bool { return is_cut_off[row]; });
}

}  // namespace

Tracking::Tracking(Run& run, FixFile::TimeReader read_times)
    : run_(run),
      file_(run.options(), read_times),
      tracks_(run.options().by.empty() ? nullptr : &file_.cells(run.options().by)) {
  io::PointFile& rows = file_.points;
  run.build_domain({&rows}, {.only_points = true});
  run.enter(Phase::kSearch);
  place(run, rows, {"fix", "fixes", true});
  for (std::size_t i = 0; i < rows.size(); ++i) file_.fixes[i].point = rows.points[i];
}

std::vector<io::Column> Tracking::with_track(std::vector<io::Column> columns) const {
  if (tracks_ == nullptr) return columns;
  const Names& names = file_.points.columns;
  End track{"track", {{names[*position_of(names, run_.options().by)], false}}};
  add_kept_columns(columns, track, run_.options().output);
  std::rotate(columns.begin(), columns.end() - 1, columns.end());
  return columns;
}

void Tracking::start_row(std::vector<io::Cell>& cells, std::size_t fix) const {
  cells.clear();
  if (tracks_ != nullptr) cells.emplace_back(std::string_view((*tracks_)[fix]));
}

Outputs Tracking::open_outputs(std::vector<io::Column> own) const {
  using enum io::Column::Type;
  std::vector<io::Column> columns{
      {"from"},   {"to"},          {"distance", kReal}, {"straight_distance", kReal},
      {"status"}, {"total", kReal}};
  if (!run_.options().order.empty())
    columns.insert(columns.end(), {{"duration", kReal}, {"speed", kReal}});
  const std::vector<io::KeptColumn>& kept = file_.points.source.kept;
  return {run_, with_track(std::move(columns)), {"from", kept}, {"to", kept}, std::move(own)};
}

void Tracking::report(std::span<const Leg> legs, std::span<const Warning> warnings,
                      Outputs& outputs) {
  const Options& options = run_.options();
  io::PointFile& rows = file_.points;
  std::ranges::for_each(warnings, warn);
  const auto id_of = [&](std::size_t row) { return io::composed(rows.ids[row]); };
  if (options.points.id_column.empty() && !frontend::ids_tell_fixes_apart(legs, id_of))
    rows.name_by_number();
  check_leg_ends(run_, rows, legs);

  run_.enter(Phase::kWrite);
  outputs.write(legs.size(), 1, [&](Outputs::Block& block, std::size_t begin, std::size_t end) {
    const auto number = [](double value) {
      return std::isfinite(value) ? io::Cell(value) : io::Cell();
    };
    std::vector<io::Cell> cells;
    for (const Leg& leg : legs.subspan(begin, end - begin)) {
      const io::Record from = rows[leg.from];
      const io::Record to = rows[leg.to];
      start_row(cells, leg.from);
      cells.insert(cells.end(), {from.id, to.id, number(leg.distance), leg.straight_distance,
                                 name_of(leg.status), number(leg.total)});
      if (!options.order.empty())
        cells.insert(cells.end(), {number(leg.duration), number(leg.speed)});
      block.add(cells, from, &to,
                leg.status == Status::kOk ? std::optional(leg.distance) : std::nullopt);
    }
  });
}

std::string Tracking::draw(std::span<const Leg> legs, std::span<const Position> positions) const {
  const io::PointFile& rows = file_.points;
  const auto track_name = [&](std::size_t row) {
    return tracks_ != nullptr ? (*tracks_)[row] : std::string_view();
  };
  // Beside the names of tracks, the numbers of rows would seem to be names too.
  const auto fix_name = [&](std::size_t row) {
    const bool is_number = rows.ids[row] == std::to_string(rows.number(row));
    return is_number && tracks_ != nullptr ? std::string_view() : rows.ids[row];
  };
  Progress progress = run_.progress("Drawing", legs.size());
  return io::TrackMap{run_.domain(), run_.crs(), run_.scenery(), file_.fixes,
                      legs,          positions,  track_name,      fix_name}
      .svg(run_.options().credit, run_.batch(progress));
}

}  // namespace nearway::cli
