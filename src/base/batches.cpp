#include "base/batches.h"

#include <atomic>

namespace nearway {

void BatchProgress::advance(std::size_t items) {
  if (!batch_.progress) return;
  const std::scoped_lock lock(mutex_);
  if (stop_) std::rethrow_exception(stop_);
  try {
    const StopScope none(nullptr);  // The caller's own work must not poll this again.
    batch_.progress(done_ += items);
  } catch (...) {
    stop_ = std::current_exception();
    throw;
  }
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
