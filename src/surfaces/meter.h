// Progress of work that has several stages, each of which is worth a share of the total.
#pragma once

#include <algorithm>
#include <cstddef>

#include "base/batches.h"

namespace nearway::surfaces {

/// While this lasts, the batch's threads are open, and its `poll` can stop the work.
class Meter {
 public:
  Meter(const Batch& batch, std::size_t total)
      : threads_(batch.threads), progress_(batch), total_(total) {}

  /// Counts more work as done. `share` is a part of the total, which is 1.
  void add(double share) {
    done_ += share;
    tell(std::min(total_, static_cast<std::size_t>(done_ * static_cast<double>(total_))));
  }

  void finish() { tell(total_); }

 private:
  void tell(std::size_t done) {
    if (done > told_) progress_.advance(done - std::exchange(told_, done));
  }

  Threads threads_;
  BatchProgress progress_;
  std::size_t total_;
  double done_ = 0;
  std::size_t told_ = 0;
};

/// `part` of `whole`, as a share. None of nothing is 0.
inline double share_of(std::size_t part, std::size_t whole) {
  return static_cast<double>(part) / static_cast<double>(std::max<std::size_t>(whole, 1));
}

}  // namespace nearway::surfaces
