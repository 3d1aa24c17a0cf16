// Everything but the nearest site, with holes. Each starts from a new domain, so that whatever is
// prepared for it counts.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <sstream>
#include <tuple>

#include "measure.h"
#include "meters.h"
#include "outside.h"
#include "parts.h"
#include "ratio.h"

namespace nearway::bench {
namespace {

/// Sets the first `rows` of a matrix, as a method finds them on a grid, against the exact `matrix`.
void print_grid_rows(const std::string& method, int cell, Ratio row_ms,
                     std::span<const double> rows, std::span<const double> matrix) {
  std::vector<double> errors;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (matrix[i] > 0) errors.push_back(std::abs(rows[i] / matrix[i] - 1));
  }
  std::ranges::sort(errors);
  print_ratio("matrix, a row in the Aegean", row_ms, "ms",
              fmt::format("{} on {} m cells, whose median error is {:.1f}%", method, cell,
                          100 * errors[errors.size() / 2]));
}

/// Building gdistance's graph is shared among all the matrix's rows, though only some are searched.
void compare_gdistance(const std::vector<Point>& points, std::span<const double> matrix,
                       double row_ms) {
  constexpr int kCell = 1000;
  constexpr std::size_t kRows = 100;
  const std::string prefix = "build/conda/gdistance";
  if (!std::filesystem::exists(prefix + "/installed")) throw MissingData("gdistance");
  dump("sites", points);
  double build_s = 0;
  double row_s = 0;
  const std::string rscript = fmt::format("PROJ_DATA={0}/share/proj {0}/bin/Rscript", prefix);
  std::istringstream(output_of(fmt::format("{} bench/gdistance_peer.R '{}' {} {}", rscript,
                                           coast_file("aegean"), kCell, kRows))) >>
      build_s >> row_s;
  print_grid_rows("gdistance", kCell,
                  {row_ms, 1000 * (row_s + build_s / static_cast<double>(points.size()))},
                  read_distances(kRows * points.size()), matrix);
}

}  // namespace

void run_pairs(std::size_t queries) {
  const std::size_t pairs = queries / 25 + 1;
  const Workload workload = gulf(2 * pairs);
  const std::span<const Point> points = workload.queries;
  const Domain domain(workload.domain.outline());
  const double floor = floor_time(workload);
  const std::size_t few = std::min<std::size_t>(pairs, 200);
  const double alone = time_per(few, [&] {
    for (std::size_t i = 0; i < few; ++i)
      std::ignore = domain.distance(points[i], points[pairs + i]);
  });
  print_ratio("pairs, one at a time", {alone, floor}, "µs", "gulf's floor");
  const Domain for_all = with_new_engines(domain);
  const double together = time_per(pairs, [&] {
    std::ignore = for_all.distances(points.first(pairs), points.last(pairs), {.threads = 1});
  });
  print_ratio(fmt::format("pairs, {} at once", pairs), {together, alone}, "µs", "one at a time");
}

void run_matrix(std::size_t /*queries*/) {
  const Workload workload = islands(1);
  const std::vector<Point>& points = workload.sites;
  const Domain domain(workload.domain.outline());
  std::vector<double> matrix;
  const double row_ms = time_per(1000 * points.size(), [&] {
    matrix = domain.distance_matrix(points, points, {.threads = 1});
  });
  for (const int cell : {1000, 250}) {
    constexpr std::size_t kRows = 3;
    double grid_ms = 0;
    std::vector<double> rows;
    for (std::size_t row = 0; row < kRows; ++row) {
      const GridSearch grid("aegean", {domain, {points[row]}, points}, cell);
      grid_ms += grid.build_ms / kRows;
      rows.insert(rows.end(), grid.distances.begin(), grid.distances.end());
    }
    print_grid_rows("MCP_Geometric", cell, {row_ms, grid_ms}, rows, matrix);
  }
  const Command::Stats lakes{output_of(fmt::format(
      "build/nearway distance '{0}' '{1}' '{1}' --matrix --threads 1 --stats 2>&1 >/dev/null",
      shared_file("points/great_lakes_shoreline.zip"),
      shared_file("points/great_lakes_receivers.csv")))};
  fmt::print("{:<44}{:>9.3f} s\n", "matrix, the Great Lakes' receivers", lakes["search_s"]);
  compare_gdistance(points, matrix, row_ms);
}

void run_several(std::size_t queries) {
  for (const auto make : {islands, gulf}) {
    for (const std::size_t count : {queries / 50 + 1, queries}) {
      const Workload workload = make(count);
      print_ratio(
          fmt::format("{}, 10 nearest, {} queries", make == islands ? "islands" : "gulf", count),
          {query_time(workload, {}, 10), floor_time(workload)}, "µs", "floor");
    }
  }
}

}  // namespace nearway::bench
