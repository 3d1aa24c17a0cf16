#pragma once

#include <cstddef>
#include <functional>

namespace nearway {

/// How a batch runs. Nothing here changes its results.
struct Batch {
  /// The most threads to use; 0 means one per core.
  unsigned threads = 0;

  /// Called now and then with the number of items done, by one thread at a time. An exception
  /// that it throws stops the batch and reaches the caller. It is also called from within long
  /// steps, with the same number again, so it must not search the index or domain of its own batch.
  std::function<void(std::size_t done)> progress = {};
};

}  // namespace nearway
