#include "waiting.h"

#include <atomic>
#include <chrono>
#include <future>
#include <thread>

#include "convert.h"
#include "frontend/interrupt.h"

namespace nearway::r {
namespace {

using Ticks = std::chrono::steady_clock;
constexpr auto kPatience = std::chrono::milliseconds(50);

unsigned threads() { return static_cast<unsigned>(from_r<std::size_t>(call("threads"))); }

/// Calls `look` now and then, and only on the thread that made this.
auto now_and_then(void (*look)()) {
  return [look, own = std::this_thread::get_id(), due = Ticks::now() + kPatience]() mutable {
    if (std::this_thread::get_id() != own || Ticks::now() < due) return;
    look();
    due = Ticks::now() + kPatience;
  };
}

}  // namespace

Batch interruptible() {
  const auto check = now_and_then([] { cpp11::check_user_interrupt(); });
  return {threads(), [own = check](std::size_t /*done*/) mutable { own(); }, check};
}

void run_interruptibly(const std::function<void()>& work) {
  frontend::run_interruptibly(now_and_then([] { call("heed_interrupt"); }), work);
}

void run_apart(std::function<void(const Batch&)> work, const Show& show) {
  struct Shared {
    std::atomic<std::size_t> done = 0;
    std::atomic<bool> is_abandoned = false;
  };
  const auto shared = std::make_shared<Shared>();
  const Batch batch{threads(), [shared](std::size_t done) {
                      shared->done = done;
                      if (shared->is_abandoned) throw Error("interrupted");
                    }};
  std::packaged_task<void()> task([work = std::move(work), batch, shared] {
    frontend::run_interruptibly(
        [&] {
          if (shared->is_abandoned) throw Error("interrupted");
        },
        [&] { work(batch); });
  });
  std::future<void> outcome = task.get_future();
  std::thread thread(std::move(task));
  try {
    while (outcome.wait_for(kPatience) != std::future_status::ready) {
      cpp11::check_user_interrupt();
      if (show) show(shared->done);
    }
  } catch (...) {
    shared->is_abandoned = true;
    thread.detach();
    throw;
  }
  thread.join();
  outcome.get();
}

}  // namespace nearway::r
