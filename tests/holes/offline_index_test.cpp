#include "nearway/offline_index.h"

#include "holes/lakeland.h"

namespace nearway::testing {
namespace {

TEST(MapPerTime, ServesManyQueriesAtOneTime) {
  const std::vector<Point> sites = places_in(kAnywhere, 10);
  const std::vector<Point> queries = places_in(kAnywhere, 1000);
  expect_pays(SpeedUp::kMapPerTime, 2, [&](const Domain& domain, const Batch& batch) {
    const OfflineIndex index(domain, sites, std::vector(10, 0.0), std::vector(10, 1.0));
    return distances_of(index.query(queries, std::vector(1000, 0.5), {}, batch));
  });
}

}  // namespace
}  // namespace nearway::testing
