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

}  // namespace
}  // namespace nearway::testing
