#include "base/threads.h"

#include <gmock/gmock.h>

#ifdef __linux__
#include <sched.h>
#endif

#include <atomic>
#include <numeric>
#include <stdexcept>
#include <string>
#include <thread>
#include <vector>

#include "base/batches.h"
#include "base/lazy.h"
#include "base/per_thread.h"
#include "base/pool.h"

namespace nearway::testing {
namespace {

using ::testing::Each;

std::vector<int> visits(std::size_t items, std::size_t chunk) {
  std::vector<int> counts(items);
  parallel_for(items, chunk, [&](std::size_t i) { ++counts[i]; });
  return counts;
}

TEST(Threads, VisitEachItemOnce) {
  const Threads threads(2);
  for (const std::size_t items : {0, 1, 6, 7, 8, 10'000}) EXPECT_THAT(visits(items, 7), Each(1));
}

TEST(Threads, AreNotUsedUnlessACallAllowsThem) {
  const auto users = [] {
    std::vector<std::thread::id> ids(200'000);
    parallel_for(ids.size(), 1, [&](std::size_t i) { ids[i] = std::this_thread::get_id(); });
    return ids;
  };
  EXPECT_THAT(users(), Each(std::this_thread::get_id()));
  const Threads outer(2);
  const unsigned allowed = Threads::available();
  {
    const Threads inner(1);
    EXPECT_THAT(users(), Each(std::this_thread::get_id()));
  }
  // Every task may share its own work in turn.
  std::vector<unsigned> within(200'000);
  parallel_for(within.size(), 1, [&](std::size_t i) { within[i] = Threads::available(); });
  EXPECT_THAT(within, Each(allowed));
}

TEST(Threads, PassOnTheFailureThatOneThreadWouldMeet) {
  const Threads threads(2);
  // A second thread starts in the middle, and so fails long before the first.
  const auto fail_late = [] {
    parallel_for(400'000, 1, [](std::size_t i) {
      if (i >= 199'999) throw std::runtime_error(std::to_string(i));
    });
  };
  EXPECT_THAT(fail_late, ::testing::ThrowsMessage<std::runtime_error>(::testing::StrEq("199999")));
}

// A thread that took up another outer task while it built the value would wait for itself.
TEST(Threads, CanShareTheBuildingOfWhatOtherTasksWaitFor) {
  const Threads threads(2);
  std::vector<Lazy<std::vector<int>>> values(50);
  std::vector<int> sums(5000);
  parallel_for(sums.size(), 1, [&](std::size_t i) {
    const auto& value = values[i / 100].get([] { return visits(2000, 1); });
    sums[i] = std::accumulate(value.begin(), value.end(), 0);
  });
  EXPECT_THAT(sums, Each(2000));
}

/// Throws once the thread that made it has polled, as Python's and R's do.
Batch stopped_by_caller() {
  return {.threads = 2, .poll = [caller = std::this_thread::get_id()] {
            if (std::this_thread::get_id() == caller) throw std::runtime_error("stop");
          }};
}

TEST(Threads, AreStoppedByACallerThatWaitsForThem) {
  const Batch batch = stopped_by_caller();
  const Threads threads(2);
  if (Threads::available() < 2) GTEST_SKIP() << "It needs two cores.";
  for (const bool waits_for_value : {false, true}) {
    const BatchProgress progress(batch);
    const Lazy<int> value;
    std::atomic<bool> has_begun = false;
    const auto endless = [&]() -> int {
      for (has_begun = true;;) stop_point();
    };
    const auto task = [&, caller = std::this_thread::get_id()](std::size_t /*i*/) {
      while (std::this_thread::get_id() == caller && !has_begun) std::this_thread::yield();
      if (std::this_thread::get_id() != caller || waits_for_value) value.get(endless);
    };
    EXPECT_THROW(parallel_for(2, 1, task), std::runtime_error);
  }
}

TEST(Pool, LendsAValueToOneBorrowerAtATime) {
  const Pool<int> pool;
  const int* first = pool.borrow().get();
  const auto again = pool.borrow();
  EXPECT_EQ(again.get(), first);
  EXPECT_NE(pool.borrow().get(), first);
}

TEST(PerThread, KeepsAValueForEachObjectAndLivingThread) {
  PerThread<int> first;
  PerThread<int> second;
  first.local() = 1;
  second.local() = 2;
  std::thread([&] { EXPECT_EQ(std::exchange(first.local(), 3), 0); }).join();
  EXPECT_EQ(std::pair(first.local(), second.local()), std::pair(1, 2));
}

#ifdef __linux__
TEST(Threads, AreNoMoreThanTheCoresThatTheCallerMayUse) {
  std::thread([] {
    cpu_set_t one{};
    CPU_SET(sched_getcpu(), &one);
    ASSERT_EQ(sched_setaffinity(0, sizeof one, &one), 0);
    const Threads threads(0);
    EXPECT_EQ(Threads::available(), 1);
  }).join();
}
#endif

}  // namespace
}  // namespace nearway::testing
