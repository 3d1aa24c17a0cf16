#include "api/answers.h"

#include <gmock/gmock.h>

#include <numeric>
#include <tuple>
#include <vector>

#include "api/samples.h"
#include "nearway/offline_index.h"
#include "nearway/shape_index.h"

namespace nearway::testing {
namespace {

TEST(Answers, StopAtTheLimitOnResults) {
  std::vector<std::size_t> order(100);
  std::iota(order.begin(), order.end(), 0);
  const auto find_three = [](std::span<const std::size_t> positions, AnswersBuilder::Rows& rows) {
    for (std::size_t i = 0; i < positions.size(); ++i) {
      rows.add([](Collector<Neighbor>& found) {
        for (const SiteId site : {0, 1, 2}) found.offer({site, 1});
      });
    }
  };
  const auto run = [&](std::size_t most) {
    return AnswersBuilder::run(order, {Wanted::kAll, 5}, {}, 8, find_three, most);
  };
  EXPECT_EQ(run(300)[99].size(), 3);
  EXPECT_THAT([&] { run(299); }, refuses("more than 299 sites in all, which is the limit"));
}

TEST(Answers, AtAnyDistanceAreCountedBeforeTheyAreSought) {
  const Domain islands(
      std::vector<Polygon>{{{{0, 0}, {1, 0}, {0, 1}}}, {{{5, 0}, {6, 0}, {5, 1}}}});
  const std::vector<Point> here(40'000, {0.1, 0.1});
  const std::vector<Point> there(40'000, {5.1, 0.1});
  const Index index(islands, here);
  EXPECT_THAT([&] { std::ignore = index.query(here, {Wanted::kAll}); }, refuses("the limit"));
  EXPECT_TRUE(index.query(there, {Wanted::kAll})[0].empty());

  const auto all_at = [&](double time) { return std::vector<double>(here.size(), time); };
  const OfflineIndex offline(islands, here, all_at(0), all_at(1));
  const Batch unused{.progress = [](std::size_t done) { EXPECT_EQ(done, 0); }};
  EXPECT_THAT([&] { std::ignore = offline.query(here, all_at(0), {Wanted::kAll}, unused); },
              refuses("the limit"));
  EXPECT_TRUE(offline.query(here, all_at(1), {Wanted::kAll})[0].empty());
  EXPECT_TRUE(offline.query(there, all_at(0), {Wanted::kAll})[0].empty());

  const ShapeIndex shapes(islands, std::vector<Shapes>(here.size(), {.lines = {{here[0]}}}));
  EXPECT_THAT([&] { std::ignore = shapes.query(here, {Wanted::kAll}, unused); },
              refuses("the limit"));
}

}  // namespace
}  // namespace nearway::testing
