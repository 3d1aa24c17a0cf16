// Which method answers an index's queries.
#include <tuple>

#include "holes/lakeland.h"

namespace nearway::testing {
namespace {

TEST(Shortcut, AnswersQueriesThatSeeTheirSitesWithNoMap) {
  const std::vector<Point> sites = places_in(kAnywhere, 3000);
  expect_pays(SpeedUp::kShortcut, 100, asking(sites, {sites.begin(), sites.begin() + 1000}));
}

TEST(OnDemandSearch, LeavesTheMapOutOfDateWhileSitesChangeAsOftenAsTheyAreAsked) {
  const std::vector<Point> sites = places_in(kAnywhere, 200);
  const std::vector<Point> queries = places_in(kAnywhere, 101);
  const auto churn = [&](const Domain& domain, const Batch& /*batch*/) {
    Index index(domain, std::span(sites).first(100));
    std::vector<double> distances;
    for (SiteId i = 0; i < 100; ++i) {
      distances.push_back(index.nearest(queries[i]).value().distance);
      index.insert(sites[100 + i]);
      index.remove(i);
    }
    return distances;
  };
  expect_pays(SpeedUp::kOnDemandSearch, 3, churn);
}

TEST(OnDemandSearch, GivesWayToTheMapOnceQueriesHavePaidForIt) {
  Index index(Domain(lakeland()), places_in(kWestShore, 300));
  const std::vector<Point> queries = places_in(kEast, 400);
  std::ignore = index.nearest(queries[0]);
  index.remove(0);
  for (const Point query : queries) std::ignore = index.nearest(query);
  work_done = {};
  for (const Point query : queries) std::ignore = index.nearest(query);
  EXPECT_EQ(work_done.triangles, 0);
}

TEST(Updates, CostNoMoreThanANewIndexWhenEverySiteMoves) {
  const Domain domain(lakeland());
  const std::vector<Point> queries = places_in(kAnywhere, 1000);
  for (const bool shortcut : {true, false}) {
    Index index(domain, places_in(kAnywhere, 20), {.shortcut = shortcut});
    std::ignore = index.query(queries, {}, kOneThread);
    for (SiteId first = 0, count = 20; count < 25; first += count++) {
      const std::vector<Point> moved = places_in(kAnywhere, count + 1);
      const double updating = steps_of([&] {
        for (SiteId id = first; id < first + count; ++id) index.remove(id);
        index.insert(moved);
        std::ignore = index.query(queries, {}, kOneThread);
      });
      const double again = steps_of([&] {
        std::ignore = Index(domain, moved, {.shortcut = shortcut}).query(queries, {}, kOneThread);
      });
      EXPECT_LT(updating, 1.1 * again) << "shortcut " << shortcut;
    }
  }
}

TEST(Updates, LeaveNoTraceOnceTheSitesHaveComeToRest) {
  const Domain domain(lakeland());
  const std::vector<Point> sites = places_in(kAnywhere, 100);
  const std::vector<Point> queries = places_in(kAnywhere, 10'000);
  Index index(domain, std::span(sites).first(99));
  std::ignore = index.nearest(sites[0]);
  index.insert(sites.back());
  EXPECT_LT(
      steps_of([&] { std::ignore = index.query(queries, {}, kOneThread); }),
      1.1 * steps_of([&] { std::ignore = Index(domain, sites).query(queries, {}, kOneThread); }));
}

TEST(FreshMap, CostsLessThanMendingOneThatIsMostlyStale) {
  expect_pays(SpeedUp::kFreshMap, 1.1, [](const Domain& domain, const Batch& batch) {
    const std::vector<Point> queries = places_in(kAnywhere, 10);
    Index index(domain, places_in(kAnywhere, 20), {.shortcut = false});
    std::ignore = index.query(queries, {}, batch);
    for (SiteId id = 0; id < 19; ++id) index.remove(id);
    index.insert(places_in(kAnywhere, 19));
    work_done = {};
    return distances_of(index.query(queries, {}, batch));
  });
}

std::uint64_t failed_shortcuts(const Work& work) {
  return work.give_ups[static_cast<std::size_t>(GiveUp::kShortcutSight)] +
         work.give_ups[static_cast<std::size_t>(GiveUp::kShortcutCandidates)];
}

TEST(Backoff, RestsTheShortcutAcrossABay) {
  expect_pays(SpeedUp::kBackoff, 10, asking(places_in(kEast, 2000), places_in(kWestShore, 1000)),
              lakeland(), failed_shortcuts);
}

TEST(MapBeforeShortcut, SparesTheShortcutOnceTheMapIsUpToDate) {
  const std::vector<Point> sites = places_in(kEast, 40);
  const std::vector<Point> queries = places_in(kWestShore, 1000);
  const auto job = [&](const Domain& domain, const Batch& batch) {
    Index index(domain, sites);
    // The first batches get static maps, until those have cost as much as the dynamic one.
    for (SiteId id = 0; id < 12; ++id) {
      index.remove(id);
      std::ignore = index.query(queries, {}, batch);
    }
    work_done = {};
    return distances_of(index.query(queries, {}, batch));
  };
  expect_pays(SpeedUp::kMapBeforeShortcut, 10, job, lakeland(), failed_shortcuts);
}

}  // namespace
}  // namespace nearway::testing
