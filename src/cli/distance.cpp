#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "cli/commands.h"
#include "cli/placement.h"
#include "cli/report.h"
#include "geometry/limits.h"

namespace nearway::cli {
namespace {

/// A matrix is measured and written in blocks of about this many pairs, to bound its memory.
constexpr std::size_t kBlock = std::size_t{1} << 22;

Status status_of(Point from, Point to, double distance) {
  if (!io::is_usable(from) || !io::is_usable(to)) return Status::kInvalid;
  if (std::isnan(distance)) return Status::kOutside;
  return std::isinf(distance) ? Status::kUnreachable : Status::kOk;
}

/// Draws the routes from one point to the rows of `to` that start at `first`.
void draw_routes(io::RouteMap& map, Point from, const io::Points& to, std::size_t first,
                 std::span<const double> distances) {
  if (!io::is_usable(from)) return;
  for (std::size_t i = 0; i < distances.size(); ++i) {
    if (std::isfinite(distances[i])) map.add_route(from, to.points[first + i]);
  }
  map.add_origin(from, std::ranges::any_of(distances, [](double d) { return std::isfinite(d); }));
}

void report_all(Run& run, Report& report, const io::Points& from, const io::Points& to) {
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

    run.enter(Phase::kWrite);
    report.write(
        distances.size(), 1, [&](std::vector<Row>& rows, std::size_t begin, std::size_t end) {
          for (std::size_t i = begin; i < end; ++i) {
            const io::Record start = from[first + i / width];
            const io::Record goal = to[matrix ? i % width : first + i];
            rows.push_back(
                {status_of(start.point, goal.point, distances[i]), start, goal, distances[i]});
          }
        });
    for (std::size_t i = 0; i < count && report.map() != nullptr; ++i) {
      draw_routes(*report.map(), starts[i], to, matrix ? 0 : first + i,
                  std::span(distances).subspan(i * width, width));
    }
  }
}

}  // namespace

void distance(Run& run) {
  auto [from, to] = run.read_points();
  if (!run.options().matrix && from.size() != to.size()) {
    throw Error(fmt::format(
        "{} has {} and {} has {}, so they do not pair up. For every pair, add --matrix.", from.name,
        io::counted(from.size(), "row"), to.name, io::with_commas(to.size())));
  }
  if (run.options().matrix && from.size() * to.size() > limits::kMatrixPairs) {
    throw Error(
        fmt::format("{} by {} points make more than {} pairs, which is the limit. Split them, or "
                    "use \"nearest\" with -k or --within.",
                    io::with_commas(from.size()), io::with_commas(to.size()),
                    io::with_commas(limits::kMatrixPairs)));
  }
  run.enter(Phase::kSearch);
  place(run, from, kPoints);
  if (to.name == from.name) {
    Placement(run, kPoints).place(to);  // It has had its warning.
  } else {
    place(run, to, kPoints);
  }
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
