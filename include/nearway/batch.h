#pragma once

#include <cstddef>
#include <functional>

namespace nearway {

/// How a batch runs. Nothing here changes its results.
struct Batch {
  /// The most threads to use; 0 means one per core.
  unsigned threads = 0;

  /// Called now and then with the number of items done, by one thread at a time. An exception
  /// that it throws stops the batch and reaches the caller.
  std::function<void(std::size_t done)> progress = {};

  /// Called often, even within long steps that finish no item, such as building a map. It stops the
  /// batch as `progress` can, and never runs at the same time. Objects may be half built then, so
  /// it must not use the batch's own domain or index.
  std::function<void()> poll = {};
};

}  // namespace nearway
