#pragma once

#ifdef __linux__
#include <sys/mman.h>
#endif

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "base/batches.h"

namespace nearway::migration {

/// Asks the system for the pages of some fresh memory, which is most of the cost of filling it.
inline void claim_pages([[maybe_unused]] void* start, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_POPULATE_WRITE
  constexpr std::size_t kAlignment = std::size_t{1} << 16;  // No page is larger.
  const std::size_t skipped = -reinterpret_cast<std::uintptr_t>(start) % kAlignment;
  // If it refuses, the pages come when they are first written.
  if (bytes > skipped)
    madvise(static_cast<char*>(start) + skipped, bytes - skipped, MADV_POPULATE_WRITE);
#endif
}

/// Resizes an empty list. Gigabytes take seconds, so threads share the work, and the caller can
/// stop it.
template <class T>
void grow(std::vector<T>& list, std::size_t size, BatchProgress& progress) {
  constexpr std::size_t kStep = (std::size_t{1} << 22) / sizeof(T);
  list.reserve(size);
  parallel_for_chunks(size, kStep, [&](std::size_t begin, std::size_t end) {
    claim_pages(list.data() + begin, (end - begin) * sizeof(T));
    progress.advance(0);
  });
  while (list.size() < size) {
    list.resize(std::min(size, list.size() + kStep));
    progress.advance(0);
  }
}

}  // namespace nearway::migration
