#include "waiting.h"

#include <atomic>
#include <chrono>
#include <future>
#include <thread>

#include "convert.h"
#include "frontend/interrupt.h"
#include "nearway/progress.h"

namespace nearway::r {
namespace {

using Ticks = std::chrono::steady_clock;
constexpr auto kPatience = std::chrono::milliseconds(50);

unsigned threads() { return static_cast<unsigned>(from_r<std::size_t>(call("threads"))); }

/// Calls `look` now and then, and only on the thread that made this.
auto now_and_then(auto look) {
  return [look, own = std::this_thread::get_id(), due = Ticks::now() + kPatience]() mutable {
    if (std::this_thread::get_id() != own || Ticks::now() < due) return;
    look();
    due = Ticks::now() + kPatience;
  };
}

}  // namespace

Show progress_bar(std::string task, std::size_t total) {
  return
      [bar = ProgressBar(std::move(task), total), start = Ticks::now()](std::size_t done) mutable {
        const std::chrono::duration<double> spent = Ticks::now() - start;
        call("show_progress", bar.line(done, spent.count()));
      };
}

Batch interruptible(const Show& show) {
  // Both of the batch's functions must go on with one bar.
  const auto shared = std::make_shared<Show>(show);
  const auto done = std::make_shared<std::atomic<std::size_t>>(0);
  const auto check = now_and_then([done, shared] {
    cpp11::check_user_interrupt();
    if (*shared) (*shared)(*done);
  });
  auto progress = [done, own = check](std::size_t count) mutable {
    *done = count;
    own();
  };
  return {threads(), progress, check};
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
