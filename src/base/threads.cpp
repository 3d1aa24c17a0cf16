#include "base/threads.h"

#include <atomic>
#include <exception>
#include <mutex>
#include <utility>

#ifdef NEARWAY_WITH_TBB
#include "base/tbb_team.h"
#else
#include "base/plain_team.h"
#endif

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

class Threads::Arena : public Team {
  using Team::Team;
};

Threads::Threads(unsigned most) : most_(most), outer_(std::exchange(current, this)) {}

Threads::~Threads() { current = outer_; }

bool Threads::are_open() { return current != nullptr; }

unsigned Threads::available() {
  if (current == nullptr || current->most_ == 1) return 1;
  const unsigned cores = Team::cores();
  return current->most_ == 0 ? cores : std::min(current->most_, cores);
}

void Threads::run(std::size_t count, const std::function<void(std::size_t)>& task) {
  if (count <= 1 || available() == 1) {
    for (std::size_t i = 0; i < count; ++i) task(i);
    return;
  }
  Threads* team = current;
  if (!team->arena_) team->arena_ = std::make_unique<Arena>(available());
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
  team->arena_->run(count, run_task);
  failure.pass_on();
}

}  // namespace nearway
