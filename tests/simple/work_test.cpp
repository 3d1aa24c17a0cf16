// That the paper's structure does the work: counts of steps must grow as its bounds say. The sites
// lie where straight lines are no help, so a scan in place of a forest cannot pass.

#include "base/work.h"

#include <gtest/gtest.h>

#include <cmath>
#include <cstdint>
#include <iostream>
#include <numeric>
#include <tuple>
#include <vector>

#include "nearway/offline_index.h"
#include "simple/settings.h"

namespace nearway::testing {
namespace {

enum class Kind : std::uint8_t { kDynamic, kInsertOnly, kOffline };

/// For each operation.
struct Cost {
  double distances;
  double steps;  ///< Distances and comparisons.
  double envelopes;
};

Cost cost_of(std::size_t operations, auto work) {
  work_done = {};
  work();
  const auto each = [&](std::uint64_t count) {
    return static_cast<double>(count) / static_cast<double>(operations);
  };
  return {each(work_done.distances), each(work_done.distances + work_done.comparisons),
          each(work_done.envelopes)};
}

struct Costs {
  Cost query;   ///< Once all that it needs is built.
  Cost update;  ///< An arrival, the oldest site's going where sites may go, and a query.
};

Costs measure(const Setting& setting, Kind kind, bool shortcut) {
  const std::span<const Point> sites = setting.sites;
  const std::span<const Point> queries = setting.queries;
  const std::size_t first = sites.size() / 2;
  // Bounds are amortised. The dynamic index is steady once each of its √n groups has changed, but
  // the others rebuild their largest sets only once in n updates.
  const std::size_t warm = kind == Kind::kDynamic ? 2 * std::lround(std::sqrt(first)) : 0;
  const std::size_t updates = kind == Kind::kDynamic ? 100 : first;
  const auto costs = [&](auto ask_all, auto step) {
    ask_all();
    const Cost query = cost_of(queries.size(), ask_all);
    const auto take_steps = [&](std::size_t begin, std::size_t end) {
      for (std::size_t i = begin; i < end; ++i) step(i, queries[i % queries.size()]);
    };
    take_steps(0, warm);
    return Costs{query, cost_of(updates, [&] { take_steps(warm, warm + updates); })};
  };
  if (kind == Kind::kOffline) {
    std::vector<double> born(sites.size(), -1);
    std::vector<double> died(sites.size(), INFINITY);
    std::iota(born.end() - std::ssize(sites) / 2, born.end(), 0);
    std::iota(died.begin(), died.begin() + std::ssize(sites) / 2, 0);
    const OfflineIndex index(setting.domain, sites, born, died, {shortcut, 1});
    const std::vector<double> times(queries.size(), -1);
    return costs([&] { std::ignore = index.query(queries, times, {}, {1}); },
                 [&](std::size_t i, Point query) {
                   std::ignore = index.nearest(query, static_cast<double>(i));
                 });
  }
  const Mode mode = kind == Kind::kDynamic ? Mode::kDynamic : Mode::kInsertOnly;
  Index index(setting.domain, sites.first(first), {mode, shortcut, 1});
  return costs([&] { std::ignore = index.query(queries, {}, {1}); },
               [&](std::size_t i, Point query) {
                 index.insert(sites[first + i]);
                 if (kind == Kind::kDynamic) index.remove(static_cast<SiteId>(i));
                 std::ignore = index.nearest(query);
               });
}

class WorkGrowth : public ::testing::TestWithParam<std::tuple<Kind, bool>> {
 protected:
  static Kind kind() { return std::get<Kind>(GetParam()); }

  /// The shortcut may spare a small setting the forests altogether, so that one goes without.
  static void expect_growth(const Setting& small, const Setting& large, double of_queries,
                            double of_updates) {
    const Costs before = measure(small, kind(), false);
    const Costs after = measure(large, kind(), std::get<bool>(GetParam()));
    for (const auto& [query, update] : {before, after}) {
      std::cout << "A query: " << query.distances << " distances, " << query.steps
                << " steps. An update: " << update.distances << " distances, " << update.steps
                << " steps, " << update.envelopes << " envelopes.\n";
      EXPECT_GE(query.distances, 1);
      EXPECT_EQ(query.envelopes, 0);
      EXPECT_GT(update.envelopes, 0);
    }
    EXPECT_LT(after.query.distances, of_queries * before.query.distances);
    EXPECT_LT(after.query.steps, of_queries * before.query.steps);
    EXPECT_LT(after.update.distances, of_updates * before.update.distances);
    EXPECT_LT(after.update.steps, of_updates * before.update.steps);
    EXPECT_LT(after.update.envelopes, 2.5 * before.update.envelopes);
  }

  /// For 32 times the sites, log² of the number of buckets grows 5 times, and √n log n 13 times.
  /// The offline index searches a set at each level, which adds a logarithm.
  static void expect_bounds_in_sites(double radius) {
    const double polylog = kind() == Kind::kOffline ? 11 : 5;
    expect_growth(arc(250, radius), arc(8000, radius), polylog,
                  kind() == Kind::kDynamic ? 13 : polylog);
  }
};

TEST_P(WorkGrowth, FollowsTheBoundsInSitesBeyondADiagonal) { expect_bounds_in_sites(80); }
TEST_P(WorkGrowth, FollowsTheBoundsInSitesCloseBy) { expect_bounds_in_sites(2); }

// For 16 times the vertices, a funnel's chains go from some 2^6 corners to 2^10, so log³ m
// grows 4.6 times. The shortcut may double that, by its own distances.
TEST_P(WorkGrowth, FollowsTheBoundsInVertices) {
  const double bound = std::get<bool>(GetParam()) ? 2 * 4.6 : 4.6;
  expect_growth(spiral(4000), spiral(64'000), bound, bound);
}

INSTANTIATE_TEST_SUITE_P(EachIndexAndShortcut, WorkGrowth,
                         ::testing::Combine(::testing::Values(Kind::kDynamic, Kind::kInsertOnly,
                                                              Kind::kOffline),
                                            ::testing::Bool()));

}  // namespace
}  // namespace nearway::testing
