// What the queries of a batch share.
#include <array>

#include "holes/lakeland.h"
#include "nearway/analogs.h"
#include "nearway/offline_index.h"

namespace nearway::testing {
namespace {

TEST(CornerLists, SpeedSeveralNeighboursUntilTheSitesChange) {
  const std::vector<Point> sites = places_in(kEast, 200);
  const std::vector<Point> queries = places_in(kWestShore, 3000);
  expect_pays(SpeedUp::kCornerLists, 2, [&](const Domain& domain, const Batch& batch) {
    Index index(domain, sites, {.threads = batch.threads});
    const std::vector<double> before = distances_of(index.query(queries, {3}, batch));
    // What was kept for the old sites must not serve the new.
    index.remove(index.nearest(queries[0])->site);
    std::vector<double> both = distances_of(index.query(queries, {3}, batch));
    both.insert(both.end(), before.begin(), before.end());
    return both;
  });
}

TEST(CornerLists, ServeALimitOnDistanceThatLeavesOutNothing) {
  const std::vector<Point> sites = places_in(kEast, 200);
  const std::vector<Point> queries = places_in(kWestShore, 3000);
  expect_pays(SpeedUp::kCornerLists, 2, [&](const Domain& domain, const Batch& batch) {
    return distances_of(Index(domain, sites).query(queries, {3, 1000}, batch));
  });
}

std::vector<double> heights(std::span<const Point> points, double scale) {
  std::vector<double> values;
  for (const Point point : points) values.push_back(scale * point.y);
  return values;
}

/// A job that finds analogs. A past place's value is its height, scaled, and a present one's its
/// own.
auto matching(const std::vector<Point>& past, double scale, const std::vector<Point>& present,
              double tolerance, std::size_t k = 1) {
  return [=](const Domain& domain, const Batch& batch) {
    const std::array values{heights(past, scale), heights(present, 1)};
    std::vector<double> distances;
    for (const Analog& analog :
         find_analogs(domain, past, present, {{values[0], values[1], tolerance}}, {.k = k}, batch))
      distances.push_back(analog.distance);
    return distances;
  };
}

TEST(SharedHeuristic, SpeedsAnalogs) {
  for (const std::size_t k : {1, 3}) {
    expect_pays(SpeedUp::kSharedHeuristic, 2,
                matching(places_in(kWestShore, 300), 2, places_in(kEast, 2000), 0.5, k));
  }
}

TEST(FilterGroups, SpeedFarAnalogsOfPlacesThatLieApart) {
  const std::vector<Point> present = places_in({{22, 0}, {40, 3}}, 2000);
  expect_pays(SpeedUp::kFilterGroups, 1.5,
              matching(places_in({{22, 15}, {40, 40}}, 2000), 0.01, present, 1));
}

TEST(SiteWaves, SpeedAnalogsAmongFewPlaces) {
  const std::vector<Point> present = places_in(kEast, 4);
  expect_pays(SpeedUp::kSiteWaves, 2, matching(places_in(kAnywhere, 1000), 0.25, present, 20, 4));
}

TEST(SharedHeuristic, SpeedsOfflineQueries) {
  const std::vector<Point> queries = places_in(kWestShore, 300);
  const std::vector<Point> sites = places_in(kEast, 2000);
  expect_pays(SpeedUp::kSharedHeuristic, 2, [&](const Domain& domain, const Batch& batch) {
    const OfflineIndex index(domain, sites, heights(sites, 0.9), heights(sites, 1.1));
    return distances_of(index.query(queries, heights(queries, 2), {}, batch));
  });
}

}  // namespace
}  // namespace nearway::testing
