// The public interface on inputs small enough to work out by hand.
#include "nearway/index.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <vector>

#include "api/samples.h"

namespace nearway::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::IsEmpty;

class SmallIndex : public ::testing::TestWithParam<bool> {
 protected:
  // From kQuery, site 0 is the nearest in a straight line but the farthest over land.
  static constexpr Point kQuery = {1, 9};
  Index index_{u_shape(), std::vector<Point>{{9, 9}, {1, 0}, {5, 1}}, {.shortcut = GetParam()}};
};

TEST_P(SmallIndex, RanksSitesByTravel) {
  EXPECT_THAT(index_.query(kQuery, {.k = 5}),
              ElementsAre(Neighbor{1, 9}, Neighbor{2, 12}, Neighbor{0, 24}));
  EXPECT_THAT(index_.route(kQuery, 0), ElementsAre(kQuery, Point{1, 1}, Point{9, 1}, Point{9, 9}));
}

TEST_P(SmallIndex, CountsASiteExactlyAtTheLimit) {
  EXPECT_EQ(index_.query(kQuery, {Wanted::kAll, 12}).size(), 2);
  EXPECT_EQ(index_.query(kQuery, {Wanted::kAll, 12 - 1e-10}).size(), 1);
  EXPECT_THAT(index_.query({5, 1}, {.max_distance = 0}), ElementsAre(Neighbor{2, 0}));
}

TEST_P(SmallIndex, NeverUsesAnIdAgain) {
  index_.remove(std::vector<SiteId>{0, 1, 2});
  EXPECT_EQ(index_.nearest(kQuery), std::nullopt);
  EXPECT_EQ(index_.insert({1, 0}), 3);
  EXPECT_EQ(index_.nearest(kQuery), (Neighbor{3, 9}));
}

TEST_P(SmallIndex, AFailedInsertionChangesNothing) {
  EXPECT_THAT(
      [&] {
        index_.insert(std::vector<Point>{kQuery, {5, 5}});
      },
      refuses("position 1 at (5, 5) lies outside"));
  EXPECT_THAT([&] { index_.insert({NAN, 0}); }, refuses("not a finite point"));
  EXPECT_EQ(index_.size(), 3);
  EXPECT_EQ(index_.nearest(kQuery), (Neighbor{1, 9}));
  EXPECT_EQ(index_.insert(kQuery), 3);
}

TEST_P(SmallIndex, NamesTheFirstBadSiteOfMany) {
  std::vector<Point> sites(20'000, Point{5, 5});
  std::fill_n(sites.begin(), 9000, kQuery);
  EXPECT_THAT([&] { index_.insert(sites); }, refuses("position 9000 at (5, 5)"));
}

TEST_P(SmallIndex, AFailedRemovalChangesNothing) {
  index_.remove(2);
  EXPECT_THAT([&] { index_.remove(std::vector<SiteId>{1, 7}); }, refuses("there is no site 7"));
  EXPECT_THAT([&] { index_.remove(std::vector<SiteId>{1, 2}); }, refuses("2 was already removed"));
  EXPECT_THAT([&] { index_.remove(std::vector<SiteId>{1, 1}); }, refuses("removed twice"));
  EXPECT_EQ(index_.size(), 2);
  EXPECT_EQ(index_.nearest(kQuery), (Neighbor{1, 9}));
}

TEST_P(SmallIndex, RefusesQueriesThatMeanNothing) {
  EXPECT_THAT([&] { return index_.nearest({INFINITY, 0}); }, refuses("not a finite point"));
  EXPECT_THAT([&] { return index_.query(kQuery, {.k = 0}); }, refuses("k must be"));
  EXPECT_THAT([&] { return index_.query(kQuery, {1, -1}); }, refuses("max_distance"));
  EXPECT_THAT([&] { return index_.query(kQuery, {1, NAN}); }, refuses("max_distance"));
}

TEST_P(SmallIndex, ABatchGoesOnPastQueriesOutside) {
  const Answers answers = index_.query(std::vector<Point>{{5, 5}, {NAN, 0}, kQuery});
  EXPECT_FALSE(answers.inside(0));
  EXPECT_FALSE(answers.inside(1));
  EXPECT_THAT(answers[1], IsEmpty());
  EXPECT_THAT(answers[2], ElementsAre(Neighbor{1, 9}));
}

TEST_P(SmallIndex, ProgressCanStopABatch) {
  const std::vector<Point> queries(5000, kQuery);
  const Batch batch = {.progress = [](std::size_t) { throw std::range_error("stop"); }};
  EXPECT_THROW(std::ignore = index_.query(queries, {}, batch), std::range_error);
  EXPECT_EQ(index_.nearest(kQuery), (Neighbor{1, 9}));
}

INSTANTIATE_TEST_SUITE_P(Shortcut, SmallIndex, ::testing::Bool());

TEST(Domain, RefusesOutlinesThatEncloseNothing) {
  EXPECT_THAT([] { return Domain(Ring{{0, 0}, {1, 1}, {2, 2}}); }, refuses("no area"));
  EXPECT_THAT([] { return Domain(Ring{{0, 0}, {1, 0}, {NAN, 1}}); }, refuses("finite"));
}

TEST(IndexSnapshot, RestoresIdsAndRefusesUnsoundOnes) {
  Index index(u_shape(), std::vector<Point>{{0, 3}, {0, 5}, {0, 9}});
  index.remove(std::vector<SiteId>{0, 2});
  Index copy = Index::restore(u_shape(), index.snapshot());
  EXPECT_EQ(copy.nearest({0, 2}), (Neighbor{1, 3}));
  EXPECT_EQ(copy.insert({1, 1}), 3);
  EXPECT_THAT([] { Index::restore(u_shape(), {{4}, {{0, 3}}, 4}); }, refuses("below the next id"));
}

TEST(IndexSnapshot, KeepsIdsOfMoreThan32Bits) {
  constexpr SiteId kFirst = 5'000'000'000;
  const Snapshot snapshot{{kFirst, kFirst + 1}, {{3, 4}, {2, 8}}, kFirst + 2};
  const Polygon square{{{0, 0}, {9, 0}, {9, 9}, {0, 9}}, {{{4, 1}, {5, 1}, {5, 8}, {4, 8}}}};
  const Polygon bay{{{0, 0}, {4, 0}, {4, 8}, {5, 8}, {5, 0}, {9, 0}, {9, 9}, {0, 9}}};
  for (const Polygon& polygon : {square, bay}) {
    for (const bool shortcut : {false, true}) {
      const Index index =
          Index::restore(Domain(std::vector{polygon}), snapshot, {.shortcut = shortcut});
      EXPECT_EQ(index.nearest({6, 7}).value().site, kFirst + 1);
      EXPECT_EQ(index.query(Point{6, 7}, {.k = 2}).at(1).site, kFirst);
    }
  }
}

}  // namespace
}  // namespace nearway::testing
