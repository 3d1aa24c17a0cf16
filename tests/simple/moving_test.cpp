// That moving many sites costs little more than a new index, and gives what a new index does.

#include <gtest/gtest.h>

#include <numeric>
#include <span>
#include <tuple>
#include <vector>

#include "base/work.h"
#include "nearway/index.h"
#include "simple/settings.h"

namespace nearway::testing {
namespace {

std::vector<double> nearest_distances(const Index& index, std::span<const Point> queries) {
  const Answers answers = index.query(queries, {}, {1});
  std::vector<double> all;
  for (std::size_t i = 0; i < answers.size(); ++i) all.push_back(answers[i][0].distance);
  return all;
}

Work work_of(auto job) {
  work_done = {};
  job();
  return work_done;
}

/// An index whose forests are built, and a new place for each of its sites.
class MovingSites : public ::testing::TestWithParam<std::size_t> {
 protected:
  MovingSites() {
    std::iota(ids.begin(), ids.end(), 0);
    ask(index);
    ask(Index(setting.domain, after));  // So that no count below includes the domain's trees.
  }

  void ask(const Index& asked) const { std::ignore = asked.query(setting.queries, {}, {1}); }

  static double steps(const Work& work) {
    return static_cast<double>(work.distances + work.comparisons);
  }

  const std::size_t count = GetParam();
  const Setting setting = behind_wall(count, 2000);
  const std::span<const Point> after = std::span(setting.sites).last(count);
  Index index{setting.domain, std::span(setting.sites).first(count), {.threads = 1}};
  std::vector<SiteId> ids = std::vector<SiteId>(count);
};

TEST_P(MovingSites, CostLittleMoreThanANewIndex) {
  const Work anew = work_of([&] { ask(Index(setting.domain, after, {.threads = 1})); });
  const Work together = work_of([&] {
    index.remove(ids);
    ids = index.insert(after);
    ask(index);
  });
  const Work in_turn = work_of([&] {
    for (std::size_t i = 0; i < count; ++i) {
      index.remove(ids[i]);
      index.insert(after[i]);
    }
    ask(index);
  });
  for (const Work& moved : {together, in_turn}) {
    EXPECT_LE(moved.updates, 10 + count / 8);
    EXPECT_LT(steps(moved), 1.5 * steps(anew));
  }
}

TEST_P(MovingSites, AreAsFastAtRestAsThoseThatNeverMoved) {
  // With a query after each, every move updates the set.
  const Work moving = work_of([&] {
    for (std::size_t i = 0; i < count; ++i) {
      index.remove(ids[i]);
      index.insert(after[i]);
      std::ignore = index.nearest(setting.queries[i % setting.queries.size()]);
    }
  });
  EXPECT_EQ(moving.updates, 2 * count);
  const Index still(setting.domain, after, {.threads = 1});
  ask(index);
  ask(still);
  EXPECT_LT(steps(work_of([&] { ask(index); })), 1.3 * steps(work_of([&] { ask(still); })));
}

TEST_P(MovingSites, AreFoundWhereTheyWentIfOnlySomeMove) {
  std::vector<Point> live(setting.sites.begin(), setting.sites.begin() + std::ssize(ids));
  // The longer run leaves more sites removed than live.
  for (const int rounds : {1, 5}) {
    for (int round = 0; round < rounds; ++round) {
      for (std::size_t i = round % 2; i < count; i += 2) {
        index.remove(ids[i]);
        live[i] = after[(i + round + rounds) % count];
        ids[i] = index.insert(live[i]);
      }
    }
    const std::vector<double> found = nearest_distances(index, setting.queries);
    const std::vector<double> right =
        nearest_distances(Index(setting.domain, live), setting.queries);
    for (std::size_t i = 0; i < right.size(); ++i) ASSERT_NEAR(found[i], right[i], 1e-9 * right[i]);
  }
}

INSTANTIATE_TEST_SUITE_P(FewAndMany, MovingSites, ::testing::Values(20, 20'000));

}  // namespace
}  // namespace nearway::testing
