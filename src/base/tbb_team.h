// Threads from oneTBB, which shares the cores with whatever else in the program uses it.
#pragma once

#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <cstddef>

namespace nearway {

class Team {
 public:
  static unsigned cores() { return static_cast<unsigned>(tbb::info::default_concurrency()); }

  explicit Team(unsigned threads) : arena_(static_cast<int>(threads)) {}

  /// As `Threads::run`, for a task that throws nothing.
  void run(std::size_t count, const auto& task) {
    // Were a caller's own tasks cancelled, a bound context would leave this work half done, unsaid.
    tbb::task_group_context context(tbb::task_group_context::isolated);
    arena_.execute([&] {
      tbb::this_task_arena::isolate(
          [&] { tbb::parallel_for(std::size_t{0}, count, task, context); });
    });
  }

 private:
  tbb::task_arena arena_;
};

}  // namespace nearway
