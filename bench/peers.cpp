#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <fstream>
#include <optional>
#include <sstream>
#include <string>
#include <vector>

#include "cgal.h"
#include "io/text/text.h"
#include "measure.h"
#include "meters.h"
#include "nearway/index.h"
#include "outside.h"
#include "parts.h"
#include "plot.h"
#include "verdicts.h"

namespace nearway::bench {
namespace {

/// A peer that has not answered every query by then is measured on those that it has.
constexpr double kMostSeconds = 3;

std::clock_t deadline() {
  return std::clock() + static_cast<std::clock_t>(kMostSeconds * CLOCKS_PER_SEC);
}

struct Result {
  std::string method;
  double build_ms = 0;
  double query_us = 0;
  double bytes = 0;
  std::vector<double> distances = {};  ///< Of the first queries.
};

template <class Method>
Result measure(const std::string& name, const Workload& workload, auto answer,
               const auto&... arguments) {
  Result result{name};
  result.distances.reserve(workload.queries.size());
  const double before = heap_in_use();
  std::optional<Method> method;
  result.build_ms = time_per(1000, [&] { method.emplace(arguments...); });
  const double total = time_per(1, [&] { answer(*method, result.distances); });
  result.query_us = total / static_cast<double>(std::max<std::size_t>(result.distances.size(), 1));
  result.bytes = heap_in_use() - before;
  return result;
}

/// Answers one query at a time, until the time is up or the method gives up.
auto one_by_one(const Workload& workload, auto distance_of) {
  return [&workload, distance_of](const auto& method, std::vector<double>& distances) {
    const std::clock_t end = deadline();
    std::size_t next_look = 1;
    for (const Point query : workload.queries) {
      const std::optional<double> distance = distance_of(method, query, end);
      if (!distance) return;
      distances.push_back(*distance);
      if (distances.size() < next_look) continue;
      if (std::clock() > end) return;
      next_look += next_look / 8 + 1;
    }
  };
}

/// Measures sites in the order of their straight lines, until the rest are too far to matter.
std::optional<double> by_candidates(const Domain& domain, const Workload& workload,
                                    const StraightIndex& index, Point query, std::clock_t end) {
  thread_local std::vector<std::uint32_t> sites(workload.sites.size());
  thread_local std::vector<double> squares(workload.sites.size());
  sites.resize(workload.sites.size());
  squares.resize(workload.sites.size());
  double best = INFINITY;
  for (std::size_t done = 0, k = 2; done < sites.size(); k = std::min(4 * k, sites.size())) {
    index.nearest(query, k, sites.data(), squares.data());
    for (; done < k; ++done) {
      if (squares[done] >= best * best) return best;
      if (done % 64 == 63 && std::clock() > end) return std::nullopt;
      best = std::min(best, domain.distance(query, workload.sites[sites[done]]).value());
    }
  }
  return best;
}

Result on_a_grid(const std::string& coast, const Workload& workload, int cell) {
  const auto [build_ms, query_us, bytes, distances] = GridSearch(coast, workload, cell);
  return {fmt::format("MCP_Geometric, {} m cells", cell), build_ms, query_us, bytes, distances};
}

std::vector<Result> compare(const std::string& coast, const Workload& workload) {
  const auto in_a_batch = [&](const Index& index, std::vector<double>& distances) {
    const Answers answers = index.query(workload.queries, {}, {.threads = 1});
    for (std::size_t i = 0; i < answers.size(); ++i) distances.push_back(answers[i][0].distance);
  };
  const auto straight = [](const StraightIndex& index, Point query, std::clock_t /*end*/) {
    std::uint32_t site = 0;
    double square = 0;
    index.nearest(query, 1, &site, &square);
    return std::sqrt(square);
  };
  const auto candidates = [&, domain = with_new_engines(workload.domain)](
                              const StraightIndex& index, Point query, std::clock_t end) {
    return by_candidates(domain, workload, index, query, end);
  };
  const auto cgal = [](const CgalPaths& paths, Point query, std::clock_t /*end*/) {
    return paths.nearest_distance(query);
  };
  return {
      measure<Index>("nearway", workload, in_a_batch, with_new_engines(workload.domain),
                     workload.sites),
      measure<Index>("nearway, shortcut off", workload, in_a_batch,
                     with_new_engines(workload.domain), workload.sites,
                     IndexOptions{.shortcut = false}),
      measure<StraightIndex>("Candidates alone", workload, one_by_one(workload, candidates),
                             workload.sites),
      measure<CgalPaths>("CGAL", workload, one_by_one(workload, cgal), workload.domain,
                         workload.sites),
      measure<StraightIndex>("nanoflann", workload, one_by_one(workload, straight), workload.sites),
      on_a_grid(coast, workload, 1000),
      on_a_grid(coast, workload, 250)};
}

/// Prints a row, and returns whether the method was exact.
bool print_result(const std::string& workload, const Result& result,
                  std::span<const double> exact) {
  if (result.distances.empty()) {
    fmt::print("| {} | {} | {:.1f} | No answer in {} s | {:.1f} | | |\n", workload, result.method,
               result.build_ms, kMostSeconds, result.bytes / 1e6);
    return true;
  }
  std::vector<double> errors;
  for (std::size_t i = 0; i < result.distances.size(); ++i)
    errors.push_back(std::abs(result.distances[i] / exact[i] - 1));
  const auto wrong = std::ranges::count_if(errors, [](double error) { return !(error <= 1e-9); });
  std::ranges::sort(errors);
  const double worst = errors[errors.size() * 99 / 100];
  fmt::print(
      "| {} | {} | {:.1f} | {:.2f}{} | {:.1f} | {:.3g}% | {} |\n", workload, result.method,
      result.build_ms, result.query_us,
      errors.size() < exact.size() ? fmt::format(" (first {})", io::with_commas(errors.size()))
                                   : "",
      result.bytes / 1e6, 100 * static_cast<double>(wrong) / static_cast<double>(errors.size()),
      std::isinf(worst) ? "no path" : fmt::format("{:.1f}%", 100 * worst));
  std::fflush(stdout);
  return wrong == 0;
}

}  // namespace

void run_peers(std::size_t queries) {
  fmt::print(
      "| Workload | Method | Build (ms) | Query (µs) | Memory (MB) | Wrong | Error that 1% exceed "
      "|\n|---|---|--:|--:|--:|--:|--:|\n");
  std::vector<DotRow> rows;
  std::string verdicts;
  const auto add = [&](const std::string& name, const std::string& coast,
                       const Workload& workload) {
    std::vector<Result> results = compare(coast, workload);
    const Ratio ratio = query_ratio(name, workload);
    std::ranges::find(results, "nearway", &Result::method)->query_us = ratio.cost;
    std::ranges::find(results, "nanoflann", &Result::method)->query_us = ratio.base;
    rows.push_back({name, {}});
    const auto cgal = std::ranges::find(results, "CGAL", &Result::method);
    verdicts +=
        fmt::format("{}: {}\n", name, settle(workload, results[0].distances, cgal->distances));
    for (const Result& result : results) {
      const bool is_exact = print_result(name, result, results[0].distances);
      const double cost = result.query_us + 1000 * result.build_ms / static_cast<double>(queries);
      rows.back().dots.push_back(
          {result.method, result.distances.empty() ? std::nullopt : std::optional(cost), is_exact});
    }
  };
  add("spread", "britain", spread(queries));
  add("coastal", "britain", coastal(queries));
  add("range", "britain", range(100'000, queries));
  add("islands", "aegean", islands(queries));
  add("gulf", "aegean", gulf(queries));
  fmt::print("\nWhere CGAL differs, by the tests' own solver:\n{}", verdicts);
  save("peers.svg",
       dot_chart(rows, fmt::format(
                           "Microseconds for each of {} queries, with the build shared among them",
                           io::with_commas(queries))));
}

}  // namespace nearway::bench
