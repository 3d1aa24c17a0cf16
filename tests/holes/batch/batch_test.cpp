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

std::vector<double> heights(std::span<const Point> points, double scale) {
  std::vector<double> values;
  for (const Point point : points) values.push_back(scale * point.y);
  return values;
}

TEST(SharedHeuristic, SpeedsAnalogs) {
  const std::vector<Point> past = places_in(kWestShore, 300);
  const std::vector<Point> present = places_in(kEast, 2000);
  const std::array values{heights(past, 2), heights(present, 1)};
  expect_pays(SpeedUp::kSharedHeuristic, 2, [&](const Domain& domain, const Batch& batch) {
    std::vector<double> distances;
    for (const Analog& analog :
         find_analogs(domain, past, present, {{values[0], values[1], 0.5}}, {}, batch))
      distances.push_back(analog.distance);
    return distances;
  });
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
