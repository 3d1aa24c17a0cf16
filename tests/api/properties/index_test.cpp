#include "nearway/index.h"

#include <gtest/gtest.h>

#include <array>
#include <cstddef>
#include <latch>
#include <memory>
#include <thread>
#include <vector>

#include "api/properties/history.h"
#include "api/properties/judge.h"
#include "api/properties/subject.h"
#include "support/seeds.h"

namespace nearway::testing {
namespace {

class IndexProperty : public ::testing::TestWithParam<IndexKind> {
 protected:
  /// Replays a random history in each scene on two indexes at once. After each step's updates,
  /// `check(step, judge, first, second)` asks them what it likes.
  template <class Check>
  void replay(Worlds worlds, int seeds, HistoryOptions shape, std::array<IndexOptions, 2> options,
              Check check) {
    shape.removals = GetParam().removals;
    worlds(seeds, [&](Stage& scene, const DomainMaker& make) {
      const Domain domain = make(any_setting(scene.random()));
      const History history = random_history(scene, shape);
      Judge judge(scene.reference(), history);
      const auto first = GetParam().make(domain, history, options[0]);
      const auto second = GetParam().make(domain, history, options[1]);
      std::size_t checked = 0;
      for (const Step& step : history.steps) {
        judge.advance(step);
        first->update(step);
        second->update(step);
        const ::testing::AssertionResult verdict = check(step, judge, *first, *second);
        EXPECT_TRUE(verdict);
        if (!verdict) break;
        checked += step.queries.size();
      }
      return checked;
    });
  }

  /// Replays with the shortcut off and on, and applies one check to each.
  template <class Check>
  void replay_both_ways(Worlds worlds, int seeds, const HistoryOptions& shape, Check check) {
    replay(worlds, seeds, shape, {{{.shortcut = false}, {.shortcut = true}}},
           [&](const Step& step, const Judge& judge, const Subject& off, const Subject& on) {
             ::testing::AssertionResult verdict = check(step, judge, off);
             if (!verdict) return verdict << " (shortcut off)";
             return check(step, judge, on) << " (shortcut on)";
           });
  }
};

::testing::AssertionResult is_exact(const Step& step, const Judge& judge, const Subject& index) {
  return judge.accepts(index.answer(step, 1));
}

/// Threads that start together race to build whatever the updates left to be built on demand.
::testing::AssertionResult is_exact_concurrently(const Step& step, const Judge& judge,
                                                 const Subject& index) {
  constexpr int kThreads = 3;
  std::array<Rows, kThreads> results;
  std::latch start(kThreads);
  std::vector<std::thread> threads;
  for (Rows& rows : results) {
    threads.emplace_back([&] {
      start.arrive_and_wait();
      rows = index.answer(step, 1);
    });
  }
  for (std::thread& thread : threads) thread.join();
  for (const Rows& rows : results) {
    if (::testing::AssertionResult verdict = judge.accepts(rows); !verdict) return verdict;
  }
  return ::testing::AssertionSuccess();
}

TEST_P(IndexProperty, IsExactOnFixedSites) {
  replay_both_ways(on_charts, 300, {.most_sites = 200, .phases = 1, .longest_burst = 1000},
                   is_exact);
}

TEST_P(IndexProperty, IsExactOnThousandsOfFixedSites) {
  const HistoryOptions shape{.most_sites = 3000, .phases = 1, .longest_burst = 400};
  replay_both_ways(on_charts, 40, shape, is_exact);
  replay_both_ways(on_facets, 3, shape, is_exact);
}

TEST_P(IndexProperty, IsExactWhileAFewSitesChange) {
  replay_both_ways(on_charts, 400, {.most_sites = 12, .longest_burst = 100}, is_exact);
}

TEST_P(IndexProperty, IsExactWhileHundredsOfSitesChange) {
  replay_both_ways(on_charts, 120, {.most_sites = 300}, is_exact);
}

TEST_P(IndexProperty, IsExactWhileThousandsOfSitesChange) {
  replay_both_ways(on_charts, 16, {.most_sites = 4000, .longest_burst = 600}, is_exact);
}

TEST_P(IndexProperty, IsExactOnTheGlobeWhileAFewSitesChange) {
  replay_both_ways(on_facets, 60, {.most_sites = 6, .longest_burst = 100}, is_exact);
}

TEST_P(IndexProperty, IsExactOnTheGlobeWhileHundredsOfSitesChange) {
  replay_both_ways(on_facets, 15, {.most_sites = 200, .longest_burst = 200}, is_exact);
}

TEST_P(IndexProperty, IsExactOnTheGlobeWhileThousandsOfSitesChange) {
  replay_both_ways(on_facets, 2, {.most_sites = 3000, .phases = 4}, is_exact);
}

TEST_P(IndexProperty, IsExactOnTheGlobeAmongCells) {
  replay_both_ways(on_cells_with_short_coasts, 14,
                   {.most_sites = 12, .phases = 3, .longest_burst = 100}, is_exact);
}

TEST_P(IndexProperty, IsExactOnSmoothShores) {
  replay_both_ways(on_smooth_shores, 40, {.most_sites = 12, .longest_burst = 200}, is_exact);
  replay_both_ways(on_smooth_shores, 12, {.most_sites = 300, .phases = 3}, is_exact);
}

TEST_P(IndexProperty, IsExactOnTheGlobeAlongLongCoasts) {
  if (seed_scale() <= 1)
    GTEST_SKIP() << "The reference takes minutes. `scripts/check-all properties` runs it.";
  const HistoryOptions shape{.most_sites = 6, .phases = 2, .longest_burst = 100};
  replay_both_ways(on_belts, 1, shape, is_exact);
  replay_both_ways(on_cells_with_long_coasts, 1, shape, is_exact);
}

TEST_P(IndexProperty, IsExactUnderConcurrentQueries) {
  replay_both_ways(on_charts, 30, {.most_sites = 500, .phases = 3}, is_exact_concurrently);
}

TEST_P(IndexProperty, NamesTheSameSitesOnOneThreadAndOnTwo) {
  const auto same = [](Step step, const Judge& judge, const Subject& one, const Subject& two) {
    step.batched = true;
    const Rows rows = two.answer(step, 2);
    if (rows != one.answer(step, 1)) return ::testing::AssertionFailure() << "the answers differ";
    return judge.accepts(rows);
  };
  for (const IndexOptions options : {IndexOptions{.shortcut = false}, {.shortcut = true}}) {
    SCOPED_TRACE(options.shortcut ? "shortcut on" : "shortcut off");
    replay(on_charts, 15, {.most_sites = 300, .phases = 3, .longest_burst = 8000},
           {options, options}, same);
  }
}

INSTANTIATE_TEST_SUITE_P(Each, IndexProperty, ::testing::ValuesIn(index_kinds()));

}  // namespace
}  // namespace nearway::testing
