#include "base/batches.h"

#include <atomic>

namespace nearway {

/// The caller holds the mutex.
void BatchProgress::tell(auto call) {
  if (stop_) std::rethrow_exception(stop_);
  try {
    const StopScope none(nullptr);  // The caller's own work must not poll this again.
    call();
  } catch (...) {
    stop_ = std::current_exception();
    throw;
  }
}

void BatchProgress::advance(std::size_t items) {
  if (batch_.progress) {
    const std::scoped_lock lock(mutex_);
    tell([&] { batch_.progress(done_ += items); });
  }
  poll_for_stop();
}

void BatchProgress::poll() {
  // Another thread's `progress` may be waiting for what this thread is building.
  const std::unique_lock lock(mutex_, std::try_to_lock);
  if (!lock) return;
  tell([&] {
    if (batch_.poll) {
      batch_.poll();
    } else if (outer_ != nullptr) {
      outer_->poll();
    }
  });
}

void for_each_chunk(std::size_t items, const Batch& batch,
                    const std::function<void(std::size_t, std::size_t)>& work, std::size_t size) {
  const Threads threads(batch.threads);
  BatchProgress progress(batch);
  std::atomic<bool> is_stopped = false;
  parallel_for_chunks(items, size, [&](std::size_t begin, std::size_t end) {
    if (is_stopped) return;
    try {
      work(begin, end);
      progress.advance(end - begin);
    } catch (...) {
      is_stopped = true;
      throw;
    }
  });
}

}  // namespace nearway
