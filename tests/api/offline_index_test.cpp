#include "nearway/offline_index.h"

#include <cmath>
#include <vector>

#include "api/samples.h"
#include "support/random.h"

namespace nearway::testing {
namespace {

using Times = std::vector<double>;

TEST(OfflineIndex, ASiteLivesFromItsBirthUntilBeforeItsDeath) {
  const std::vector<Point> sites{{0, 3}, {0, 5}, {0, 2}};
  const OfflineIndex index(u_shape(), sites, Times{1, 0, 2}, Times{2, INFINITY, 2});
  EXPECT_EQ(index.nearest({0, 2}, 1), (Neighbor{0, 1}));
  EXPECT_EQ(index.nearest({0, 2}, 2), (Neighbor{1, 3}));
  EXPECT_EQ(index.nearest({0, 2}, 0.5), (Neighbor{1, 3}));
  EXPECT_EQ(index.nearest({0, 2}, -1), std::nullopt);
}

TEST(OfflineIndex, ABatchMayMixItsTimes) {
  Random random(1);
  std::vector<Point> sites;
  Times born;
  Times died;
  Times times;
  for (int i = 0; i < 3000; ++i) {
    sites.push_back({random.uniform(0, 10), 0});
    born.push_back(random.integer(0, 2000));
    died.push_back(born.back() + random.integer(0, 60));
    times.push_back(random.integer(-5, 2070));
  }
  const Answers answers =
      OfflineIndex(u_shape(), sites, born, died).query(sites, times, {.k = Wanted::kAll});
  for (std::size_t i = 0; i < sites.size(); ++i) {
    std::vector<SiteId> live;
    for (SiteId site = 0; site < std::ssize(sites); ++site) {
      if (born[site] <= times[i] && times[i] < died[site]) live.push_back(site);
    }
    std::vector<SiteId> found;
    for (const Neighbor& neighbor : answers[i]) found.push_back(neighbor.site);
    std::ranges::sort(found);
    ASSERT_EQ(found, live) << "at time " << times[i];
  }
}

TEST(OfflineIndex, RefusesBadTimes) {
  const std::vector<Point> one{{0, 3}};
  const auto build = [&](const Times& born, const Times& died) {
    return [=] { OfflineIndex(u_shape(), one, born, died); };
  };
  EXPECT_THAT(build({2}, {1}), refuses("site 0 dies at 1, before it is born at 2"));
  EXPECT_THAT(build({NAN}, {1}), refuses("times of birth is NaN"));
  EXPECT_THAT(build({0}, {}), refuses("0 times of death for 1 points"));
  const OfflineIndex index(u_shape(), one, Times{0}, Times{1});
  EXPECT_THAT([&] { return index.nearest({0, 0}, NAN); }, refuses("NaN"));
  EXPECT_THAT([&] { return index.query(one, Times{1, 2}); }, refuses("2 times for 1 points"));
}

TEST(InsertOnlyIndex, RefusesToRemoveAndKeepsTheSite) {
  Index index(u_shape(), std::vector<Point>{{0, 3}}, {.mode = Mode::kInsertOnly});
  EXPECT_THAT([&] { index.remove(0); }, refuses("insert-only"));
  EXPECT_EQ(index.nearest({0, 2}), (Neighbor{0, 1}));
}

}  // namespace
}  // namespace nearway::testing
