// Running a batch's items across threads, with progress.
#pragma once

#include <cstddef>
#include <exception>
#include <functional>
#include <mutex>

#include "base/stop.h"
#include "base/threads.h"
#include "nearway/batch.h"

namespace nearway {

/// Items are shared out in chunks of this many, however many threads there are.
inline constexpr std::size_t kChunkSize = 512;

/// Counts a batch's finished items, from any thread, and reports them to `Batch::progress`. While
/// this object lasts, stop points call the batch's `poll`, or if it has none, the enclosing call's.
class BatchProgress final : Stoppable {
 public:
  explicit BatchProgress(const Batch& batch) : batch_(batch) {}

  /// Reports more finished items, and polls. If a callback throws to stop the batch, this call and
  /// every later one rethrow that exception.
  void advance(std::size_t items);

 private:
  void poll() override;
  void tell(auto call);

  const Batch& batch_;
  Stoppable* outer_ = current;
  StopScope scope_{this};
  std::size_t done_ = 0;
  mutable std::mutex mutex_;  ///< Even a constant object is polled, through `current`.
  mutable std::exception_ptr stop_;
};

/// Calls `work(begin, end)` on each chunk of [0, items), and reports progress.
void for_each_chunk(std::size_t items, const Batch& batch,
                    const std::function<void(std::size_t, std::size_t)>& work,
                    std::size_t size = kChunkSize);

}  // namespace nearway
