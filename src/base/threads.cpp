#include "base/threads.h"

#ifdef __linux__
#include <sched.h>
#endif

#include <atomic>
#include <exception>
#include <mutex>
#include <thread>
#include <utility>

#include "base/stop.h"
#include "base/team.h"

namespace nearway {
namespace {

thread_local Threads* current = nullptr;

/// The cores that this thread may run on. A cluster gives a job only some of its machine's.
unsigned cores() {
#ifdef __linux__
  if (cpu_set_t allowed; sched_getaffinity(0, sizeof allowed, &allowed) == 0)
    return CPU_COUNT(&allowed);
#endif
  return std::max(1U, std::thread::hardware_concurrency());
}

/// Keeps the exception of the earliest task that failed, which is the one that a single thread
/// would have met.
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

Threads::Threads(unsigned most) : most_(most), outer_(std::exchange(current, this)) {}

Threads::~Threads() { current = outer_; }

bool Threads::are_open() { return current != nullptr; }

unsigned Threads::available() {
  if (current == nullptr || current->most_ == 1) return 1;
  if (current->team_) return current->team_->size();
  return current->most_ == 0 ? cores() : std::min(current->most_, cores());
}

void Threads::run(std::size_t count, const std::function<void(std::size_t)>& task) {
  if (count <= 1 || available() == 1) {
    for (std::size_t i = 0; i < count; ++i) task(i);
    return;
  }
  Threads* scope = current;
  if (!scope->team_) scope->team_ = std::make_unique<Team>(available());
  FirstFailure failure;
  Stoppable* const stoppable = Stoppable::current;
  const auto run_task = [&, depth = poll_depth](std::size_t i) {
    if (failure.precedes(i)) return;
    Threads* own = std::exchange(current, scope);
    const StopScope stop_scope(stoppable);
    const unsigned own_depth = std::exchange(poll_depth, depth);
    try {
      task(i);
    } catch (...) {
      failure.note(i);
    }
    current = own;
    poll_depth = own_depth;
  };
  // Python and R hear of Ctrl-C only on their own thread, which may be the one that waits.
  const auto meanwhile = [&] {
    try {
      poll_for_stop();
    } catch (...) {
      failure.note(count);
    }
  };
  scope->team_->run(count, run_task, meanwhile);
  failure.pass_on();
}

}  // namespace nearway
