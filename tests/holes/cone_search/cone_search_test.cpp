#include "holes/cone_search/nearest_sites.h"
#include "holes/lakeland.h"
#include "nearway/offline_index.h"

namespace nearway::testing {
namespace {

TEST(KBest, KeepsEachSiteOnceWithItsShortestWay) {
  for (const std::size_t k : {1, 3, 16, 17, 200}) {
    Random random(k);
    KBest best({k});
    std::vector<double> shortest(100, INFINITY);
    for (int i = 0; i < 2000; ++i) {
      const std::size_t site = random.index(shortest.size());
      const double distance = random.uniform(0, 1);
      shortest[site] = std::min(shortest[site], distance);
      best.offer(static_cast<SiteId>(site), distance);
    }
    std::vector<double> kept;
    Collector<Neighbor> found;
    found.start({k});
    best.offer_to(found);
    for (const Neighbor neighbor : found.finish()) {
      EXPECT_EQ(neighbor.distance, shortest[neighbor.site]);
      kept.push_back(neighbor.distance);
    }
    std::ranges::sort(shortest);
    shortest.resize(std::min(k, shortest.size()));
    EXPECT_EQ(kept, shortest);
  }
}

/// Each query has a time of its own, at which every site is alive.
auto asking_one_by_one(const std::vector<Point>& sites, const std::vector<Point>& queries) {
  return [=](const Domain& domain, const Batch& /*batch*/) {
    const OfflineIndex index(domain, sites, std::vector(sites.size(), 0.0),
                             std::vector(sites.size(), 1.0));
    std::vector<double> distances;
    for (const Point query : queries) distances.push_back(index.nearest(query, 0).value().distance);
    return distances;
  };
}

TEST(TargetBalls, SteerASearchTowardItsSites) {
  expect_pays(
      SpeedUp::kTargetBalls, 1.5,
      asking_one_by_one(places_in({{9, 30}, {10, 31}}, 10), places_in({{9, 15}, {10, 16}}, 20)));
}

}  // namespace
}  // namespace nearway::testing
