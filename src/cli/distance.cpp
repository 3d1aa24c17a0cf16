#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "base/limits.h"
#include "cli/commands.h"
#include "cli/placement.h"
#include "cli/report.h"

namespace nearway::cli {
namespace {

/// A matrix is measured and written in blocks of about this many pairs, to bound its memory.
constexpr std::size_t kBlock = std::size_t{1} << 22;

/// Draws the routes from one point to the rows of `to` that start at `first`.
void draw_routes(io::RouteMap& map, const io::Record& from, const io::Points& to, std::size_t first,
                 std::span<const double> distances) {
  if (!io::has_coordinates(from.point)) return;
  for (std::size_t i = 0; i < distances.size(); ++i) {
    if (std::isfinite(distances[i])) map.add_route(from.point, to.points[first + i]);
  }
  map.add_origin(from, std::ranges::any_of(distances, [](double d) { return std::isfinite(d); }));
}

void report_all(Run& run, Report& report, const io::PointFile& from, const io::PointFile& to) {
  std::vector<bool> has_no_path;
  const bool matrix = run.options().matrix;
  const std::size_t width = matrix ? to.size() : 1;
  const std::size_t step = kBlock / (width + 1) + 1;
  for (std::size_t first = 0; first < from.size(); first += step) {
    const std::size_t count = std::min(step, from.size() - first);
    const auto starts = std::span(from.points).subspan(first, count);
    run.enter(Phase::kSearch);
    Progress progress = run.progress("Measuring", from.size() * width);
    const Batch batch = run.batch(progress, first * width);
    const std::vector<double> distances =
        matrix ? run.domain().distance_matrix(starts, to.points, batch)
               : run.domain().distances(starts, std::span(to.points).subspan(first, count), batch);
    progress.clear();
    for (std::size_t i = 0; i < count && !matrix; ++i)
      has_no_path.push_back(std::isinf(distances[i]));

    run.enter(Phase::kWrite);
    report.write(
        distances.size(), 1, [&](std::vector<Row>& rows, std::size_t begin, std::size_t end) {
          for (std::size_t i = begin; i < end; ++i) {
            const io::Record start = from[first + i / width];
            const io::Record goal = to[matrix ? i % width : first + i];
            rows.push_back(
                {status_of_pair(start.point, goal.point, distances[i]), start, goal, distances[i]});
          }
        });
    for (std::size_t i = 0; i < count && report.map() != nullptr; ++i) {
      draw_routes(*report.map(), from[first + i], to, matrix ? 0 : first + i,
                  std::span(distances).subspan(i * width, width));
    }
  }
  if (!matrix)
    check_groups(run, {&from, &to}, [&](std::size_t row) -> bool { return has_no_path[row]; });
}

/// With Inf where there is no path, and nothing for a point that is not in the domain.
void write_wide(Run& run, const io::Points& from, const io::Points& to) {
  io::Output output(run.options().output);
  io::Layout layout{{{"id"}}};
  for (std::size_t j = 0; j < to.size(); ++j) layout.columns.push_back({std::string(to.ids[j])});
  Progress progress = run.progress("Measuring", from.size() * to.size());
  const std::vector<double> distances =
      run.domain().distance_matrix(from.points, to.points, run.batch(progress));
  progress.clear();

  run.enter(Phase::kWrite);
  const auto table = io::open_writer(output, layout);
  EdgeWatch watch(run.checker());
  io::Rows rows;
  for (std::size_t i = 0; i < from.size(); ++i) {
    const auto row = std::span(distances).subspan(i * to.size(), to.size());
    std::vector<io::Cell> cells{from.ids[i]};
    for (const double distance : row) {
      cells.push_back(std::isnan(distance)   ? io::Cell()
                      : std::isinf(distance) ? io::Cell("Inf")
                                             : distance);
    }
    if (watch.is_needed())
      watch.add(std::vector(to.size(), from.points[i]), to.points, row, {run.options().threads});
    table->add(rows, cells, {});
    table->write(rows);
    rows.clear();
  }
  std::ranges::for_each(watch.warnings(), warn);
  table->finish();
  output.commit();
}

/// From two files, from one twice, or from both ends of each row. It builds the domain.
std::pair<io::PointFile, io::PointFile> read_ends(Run& run) {
  const Options& options = run.options();
  if (options.tables.size() == 2) return run.read_points();
  std::pair<io::PointFile, io::PointFile> ends;
  if (options.matrix) {
    ends.second = ends.first = run.read_sites(false);
  } else {
    ends = io::read_pairs(options.tables[0], options.points, options.end_columns);
  }
  io::check_chosen_columns(options.points, ends.first.columns, ends.first.name);
  run.build_domain({&ends.first, &ends.second}, {.only_points = true});
  return ends;
}

}  // namespace

void distance(Run& run) {
  auto [from, to] = read_ends(run);
  if (!run.options().matrix && from.rows_in_file == to.rows_in_file && from.numbers != to.numbers) {
    // Row i still goes with row i, so a pair goes if either end was left out.
    from.keep_numbers_of(to);
    to.keep_numbers_of(from);
    if (from.size() == 0 && from.rows_in_file > 0)
      throw Error(fmt::format("{} and {}: no pair has both its rows left.", from.name, to.name));
  }
  if (!run.options().matrix && from.size() != to.size()) {
    throw Error(fmt::format(
        "{} has {} and {} has {}, so they do not pair up. For every pair, add --matrix.", from.name,
        counted(from.size(), "row"), to.name, with_commas(to.size())));
  }
  if (run.options().matrix && from.size() * to.size() > limits::kMatrixPairs) {
    throw Error(fmt::format(
        "{} by {} points make more than {} pairs, which is the limit. Split them, or "
        "use \"nearest\" with -k or --within.",
        with_commas(from.size()), with_commas(to.size()), with_commas(limits::kMatrixPairs)));
  }
  run.enter(Phase::kSearch);
  const bool is_one_row = run.options().tables.size() == 1 && !run.options().matrix;
  place(run, from, is_one_row ? Role{"start"} : kPoints);
  if (to.name == from.name && !is_one_row) {
    snap(run, to);  // It has had its warning.
  } else {
    place(run, to, is_one_row ? Role{"end"} : kPoints);
  }
  if (run.options().matrix)
    to.name == from.name ? check_groups(run, {&from}) : check_groups(run, {&from, &to});
  if (run.options().wide) return write_wide(run, from, to);
  Report report(run, {"from", from.source.kept}, {"to", to.source.kept},
                {"From", "To", "Shortest route"});
  report_all(run, report, from, to);
  if (io::RouteMap* map = report.map()) {
    for (std::size_t i = 0; i < to.size(); ++i) {
      if (to.is_inside(i)) map->add_target(to[i]);
    }
  }
  report.finish();
}

}  // namespace nearway::cli
