#include "nearway/legs.h"

#include <cmath>
#include <map>

#include "cli/commands.h"
#include "cli/outputs.h"
#include "cli/placement.h"
#include "cli/values.h"
#include "frontend/fixes.h"
#include "io/maps/route_map.h"
#include "io/point_table.h"

namespace nearway::cli {
namespace {

/// The rows of FIXES, with the cells that say whose they are and when.
class FixFile final : public io::RowSink {
 public:
  explicit FixFile(const Options& options)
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
  }

  void read_row() override {
    lines_.push_back(table_->position());
    for (auto& [column, cells] : cells_) cells.emplace_back(table_->text(column));
  }

  [[nodiscard]] std::string place(std::size_t row) const { return table_->place(lines_[row]); }
  [[nodiscard]] const Names& cells(const std::string& name) const {
    return cells_.at(io::find_column(*table_, name).value());
  }

  /// The tracks and times of the fixes, without their points.
  [[nodiscard]] std::vector<Fix> fixes() const {
    std::vector<Fix> fixes(points.size());
    if (!options_.by.empty()) {
      Names names = cells(options_.by);
      std::ranges::transform(names, names.begin(), io::composed);
      const auto [tracks, warning] = number_tracks(names);
      if (warning) warn({warning->code, points.name, warning->message});
      for (std::size_t i = 0; i < tracks.size(); ++i) fixes[i].track = tracks[i];
    }
    if (!order_.empty()) {
      for (std::size_t i = 0; const double time : times()) fixes[i++].time = time;
    }
    const auto column = [&](std::size_t i) { return cells_.at(i); };
    if (const auto warning = check_unused_columns(fixes, !options_.by.empty(), !order_.empty(),
                                                  points.columns, column, io::spell_option))
      warn({warning->code, points.name, warning->message});
    return fixes;
  }

  io::PointFile points;

 private:
  [[nodiscard]] std::vector<double> times() const {
    Names texts = cells(order_[0]);
    for (const std::string& name : std::span(order_).subspan(1)) {
      for (std::size_t i = 0; const std::string& cell : cells(name))
        texts[i++].append(" ").append(cell);
    }
    const std::string place = points.name + ", column " + listed(order_);
    Times times =
        io::about(place, [&] { return read_times(texts, options_.date_order, io::spell_option); });
    if (times.warning) warn({times.warning->code, place, times.warning->message});
    return std::move(times.values);
  }

  const Options& options_;
  std::unique_ptr<io::Table> table_;
  Names order_;
  std::map<std::size_t, Names> cells_;
  std::vector<std::size_t> lines_;
};

std::vector<io::Column> leg_columns(const Options& options, const io::PointFile& file) {
  using enum io::Column::Type;
  std::vector<io::Column> columns{
      {"from"},   {"to"},          {"distance", kReal}, {"straight_distance", kReal},
      {"status"}, {"total", kReal}};
  if (!options.order.empty())
    columns.insert(columns.end(), {{"duration", kReal}, {"speed", kReal}});
  if (options.by.empty()) return columns;
  End track{"track", {{file.columns[*position_of(file.columns, options.by)], false}}};
  add_kept_columns(columns, track, options.output);
  std::rotate(columns.begin(), columns.end() - 1, columns.end());
  return columns;
}

void check_leg_ends(const Run& run, const io::PointFile& file, std::span<const Leg> legs) {
  std::vector<bool> is_cut_off(file.size());
  for (const Leg& leg : legs) {
    if (leg.status != Status::kOk) is_cut_off[leg.from] = is_cut_off[leg.to] = true;
  }
  check_groups(run, {&file}, [&](std::size_t row) -> bool { return is_cut_off[row]; });
}

std::string draw_legs(const Run& run, const io::PointFile& file, std::span<const Leg> legs) {
  io::RouteMap map(run.domain(), run.crs(), {"Later fix", "First fix of a track", "Leg"});
  for (std::size_t i = 0; i < legs.size(); ++i) {
    if (i == 0 || legs[i - 1].to != legs[i].from) map.add_target(file[legs[i].from]);
    map.add_origin(file[legs[i].to], legs[i].status == Status::kOk);
    if (legs[i].status == Status::kOk)
      map.add_route(file.points[legs[i].from], file.points[legs[i].to]);
  }
  for (std::size_t row = 0; row < file.size(); ++row) {
    if (!file.is_inside(row) && is_finite(file.points[row])) map.add_origin(file[row], false);
  }
  return map.svg(run.options().credit);
}

}  // namespace

void legs(Run& run) {
  const Options& options = run.options();
  FixFile file(options);
  io::PointFile& rows = file.points;
  std::vector<Fix> fixes = file.fixes();
  run.build_domain({&rows}, {.only_points = true});

  run.enter(Phase::kSearch);
  place(run, rows, {"fix", "fixes", true});
  for (std::size_t i = 0; i < fixes.size(); ++i) fixes[i].point = rows.points[i];
  Outputs outputs(run, leg_columns(options, rows), {"from", rows.source.kept},
                  {"to", rows.source.kept});
  Progress progress = run.progress("Measuring", fixes.size());
  const Legs found = find_legs(
      run.domain(), fixes, [&](std::size_t row) { return file.place(row); }, run.batch(progress));
  progress.clear();
  std::ranges::for_each(found.warnings, warn);
  const auto id_of = [&](std::size_t row) { return io::composed(rows.ids[row]); };
  if (options.points.id_column.empty() && !frontend::ids_tell_fixes_apart(found.legs, id_of))
    rows.name_by_number();
  check_leg_ends(run, rows, found.legs);

  run.enter(Phase::kWrite);
  const Names* tracks = options.by.empty() ? nullptr : &file.cells(options.by);
  outputs.write(
      found.legs.size(), 1, [&](Outputs::Block& block, std::size_t begin, std::size_t end) {
        const auto number = [](double value) {
          return std::isfinite(value) ? io::Cell(value) : io::Cell();
        };
        std::vector<io::Cell> cells;
        for (const Leg& leg : std::span(found.legs).subspan(begin, end - begin)) {
          const io::Record from = rows[leg.from];
          const io::Record to = rows[leg.to];
          cells = {from.id,
                   to.id,
                   number(leg.distance),
                   leg.straight_distance,
                   name_of(leg.status),
                   number(leg.total)};
          if (tracks != nullptr) cells.insert(cells.begin(), std::string_view((*tracks)[leg.from]));
          if (!options.order.empty())
            cells.insert(cells.end(), {number(leg.duration), number(leg.speed)});
          block.add(cells, from, &to,
                    leg.status == Status::kOk ? std::optional(leg.distance) : std::nullopt);
        }
      });
  outputs.finish([&] { return draw_legs(run, rows, found.legs); });
}

}  // namespace nearway::cli
