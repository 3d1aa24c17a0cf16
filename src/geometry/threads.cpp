#include "geometry/threads.h"

#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <atomic>
#include <exception>
#include <mutex>
#include <utility>

namespace nearway {
namespace {

thread_local Threads* current = nullptr;

/// The exception that one thread would have met first.
class FirstFailure {
 public:
  [[nodiscard]] bool precedes(std::size_t task) const { return task_ < task; }

  void note(std::size_t task) {
    const std::scoped_lock lock(mutex_);
    if (precedes(task)) return;
    task_ = task;
    exception_ = std::current_exception();
  }

  void pass_on() const {
    if (exception_) std::rethrow_exception(exception_);
  }

 private:
  std::mutex mutex_;
  std::atomic<std::size_t> task_ = ~std::size_t{0};
  std::exception_ptr exception_;
};

}  // namespace

class Threads::Arena : public tbb::task_arena {
  using task_arena::task_arena;
};

Threads::Threads(unsigned most) : most_(most), outer_(std::exchange(current, this)) {}

Threads::~Threads() { current = outer_; }

unsigned Threads::available() {
  if (current == nullptr || current->most_ == 1) return 1;
  const auto cores = static_cast<unsigned>(tbb::info::default_concurrency());
  return current->most_ == 0 ? cores : std::min(current->most_, cores);
}

void Threads::run(std::size_t count, const std::function<void(std::size_t)>& task) {
  if (count <= 1 || available() == 1) {
    for (std::size_t i = 0; i < count; ++i) task(i);
    return;
  }
  Threads* team = current;
  if (!team->arena_) team->arena_ = std::make_unique<Arena>(static_cast<int>(available()));
  FirstFailure failure;
  const auto run_task = [&](std::size_t i) {
    if (failure.precedes(i)) return;
    Threads* own = std::exchange(current, team);
    try {
      task(i);
    } catch (...) {
      failure.note(i);
    }
    current = own;
  };
  // Were a caller's own tasks cancelled, a bound context would leave this work half done, unsaid.
  tbb::task_group_context context(tbb::task_group_context::isolated);
  team->arena_->execute([&] {
    tbb::this_task_arena::isolate(
        [&] { tbb::parallel_for(std::size_t{0}, count, run_task, context); });
  });
  failure.pass_on();
}

}  // namespace nearway
