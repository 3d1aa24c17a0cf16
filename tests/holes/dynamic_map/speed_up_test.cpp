#include "holes/formations.h"
#include "holes/lakeland.h"

namespace nearway::testing {
namespace {

/// Asks the dynamic map alone. After the first batch, sites go one by one, with a query after each.
auto asking_map(const std::vector<Point>& sites, const std::vector<Point>& queries,
                SiteId removals = 0) {
  return [=](const Domain& domain, const Batch& batch) {
    Index index(domain, sites, {.shortcut = false, .threads = batch.threads});
    std::vector<double> distances = distances_of(index.query(queries, {}, batch));
    if (removals > 0) work_done = {};
    for (SiteId id = 1; id <= removals; ++id) {
      index.remove(id * std::ssize(sites) / (removals + 1));
      distances.push_back(index.nearest(queries[0]).value().distance);
    }
    return distances;
  };
}

TEST(WindowTree, KeepsUpdatesCheapAmongManyWindows) {
  expect_pays(SpeedUp::kWindowTree, 3, asking_map(sites_in(Formation::kArc, 8000), {{0, 0}}, 50),
              {square_with_holes({0, 120})});
}

TEST(ConeTree, KeepsQueriesCheapAtTheCentreOfAnArc) {
  expect_pays(SpeedUp::kConeTree, 3,
              asking_map(sites_in(Formation::kArc, 4000), std::vector<Point>(2000)),
              {square_with_holes({0, -600})});
}

// Their gain is in threads, which no count of steps shows.
TEST(WaveRounds, WasteFewStepsAndAreTheSameOnAnyThreads) {
  const auto job = asking_map(places_in(kAnywhere, 500), places_in(kAnywhere, 100));
  expect_pays(SpeedUp::kWaveRounds, 0.8, job);
  // Rounds change the order of the windows, and so the count.
  const auto steps = [&](Use use) {
    work_done = {};
    job(domain_on(lakeland(), Surface::kPlane, only(SpeedUp::kWaveRounds, use)), Batch{1});
    return work_done.windows;
  };
  EXPECT_NE(steps(Use::kWhenItPays), steps(Use::kNever));
}

}  // namespace
}  // namespace nearway::testing
