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
    std::iota(ids_.begin(), ids_.end(), 0);
    ask(index_);
    ask(Index(setting_.domain, after_));  // So that no count below includes the domain's trees.
  }

  void ask(const Index& asked) const { std::ignore = asked.query(setting_.queries, {}, {1}); }

  static double steps(const Work& work) {
    return static_cast<double>(work.distances + work.comparisons);
  }

  const std::size_t count_ = GetParam();
  const Setting setting_ = behind_wall(count_, 2000);
  const std::span<const Point> after_ = std::span(setting_.sites).last(count_);
  Index index_{setting_.domain, std::span(setting_.sites).first(count_), {.threads = 1}};
  std::vector<SiteId> ids_ = std::vector<SiteId>(count_);
};

TEST_P(MovingSites, CostLittleMoreThanANewIndex) {
  const Work anew = work_of([&] { ask(Index(setting_.domain, after_, {.threads = 1})); });
  const Work together = work_of([&] {
    index_.remove(ids_);
    ids_ = index_.insert(after_);
    ask(index_);
  });
  const Work in_turn = work_of([&] {
    for (std::size_t i = 0; i < count_; ++i) {
      index_.remove(ids_[i]);
      index_.insert(after_[i]);
    }
    ask(index_);
  });
  for (const Work& moved : {together, in_turn}) {
    EXPECT_LE(moved.updates, 10 + count_ / 8);
    EXPECT_LT(steps(moved), 1.5 * steps(anew));
  }
}

TEST_P(MovingSites, AreAsFastAtRestAsThoseThatNeverMoved) {
  // With a query after each, every move updates the set.
  const Work moving = work_of([&] {
    for (std::size_t i = 0; i < count_; ++i) {
      index_.remove(ids_[i]);
      index_.insert(after_[i]);
      std::ignore = index_.nearest(setting_.queries[i % setting_.queries.size()]);
    }
  });
  EXPECT_EQ(moving.updates, 2 * count_);
  const Index still(setting_.domain, after_, {.threads = 1});
  ask(index_);
  ask(still);
  EXPECT_LT(steps(work_of([&] { ask(index_); })), 1.3 * steps(work_of([&] { ask(still); })));
}

TEST_P(MovingSites, AreFoundWhereTheyWentIfOnlySomeMove) {
  std::vector<Point> live(setting_.sites.begin(), setting_.sites.begin() + std::ssize(ids_));
  // The longer run leaves more sites removed than live.
  for (const int rounds : {1, 5}) {
    for (int round = 0; round < rounds; ++round) {
      for (std::size_t i = round % 2; i < count_; i += 2) {
        index_.remove(ids_[i]);
        live[i] = after_[(i + round + rounds) % count_];
        ids_[i] = index_.insert(live[i]);
      }
    }
    const std::vector<double> found = nearest_distances(index_, setting_.queries);
    const std::vector<double> right =
        nearest_distances(Index(setting_.domain, live), setting_.queries);
    for (std::size_t i = 0; i < right.size(); ++i) ASSERT_NEAR(found[i], right[i], 1e-9 * right[i]);
  }
}

INSTANTIATE_TEST_SUITE_P(FewAndMany, MovingSites, ::testing::Values(20, 20'000));

}  // namespace
}  // namespace nearway::testing
