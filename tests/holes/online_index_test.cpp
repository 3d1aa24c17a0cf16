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

std::uint64_t failed_shortcuts(const Work& work) {
  return work.give_ups[static_cast<std::size_t>(GiveUp::kShortcutSight)] +
         work.give_ups[static_cast<std::size_t>(GiveUp::kShortcutCandidates)];
}

TEST(Backoff, RestsTheShortcutAcrossABay) {
  expect_pays(SpeedUp::kBackoff, 10, asking(places_in(kEast, 2000), places_in(kWestShore, 1000)),
              lakeland(), failed_shortcuts);
}

TEST(MapBeforeShortcut, SparesTheShortcutOnceTheMapIsUpToDate) {
  const std::vector<Point> sites = places_in(kEast, 20);
  const std::vector<Point> queries = places_in(kWestShore, 1000);
  const auto job = [&](const Domain& domain, const Batch& batch) {
    Index index(domain, sites);
    std::ignore = index.nearest(queries[0]);
    index.remove(0);
    std::ignore = index.query(queries, {}, batch);
    work_done = {};
    return distances_of(index.query(queries, {}, batch));
  };
  expect_pays(SpeedUp::kMapBeforeShortcut, 10, job, lakeland(), failed_shortcuts);
}

}  // namespace
}  // namespace nearway::testing
