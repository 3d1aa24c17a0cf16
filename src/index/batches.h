// Running many items across threads, in an order that keeps the caches warm.
#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <vector>

#include "nearway/batch.h"
#include "nearway/geometry.h"

namespace nearway {

/// Items are shared out in chunks of this many, however many threads there are.
inline constexpr std::size_t kChunkSize = 512;

inline std::size_t chunk_count(std::size_t items, std::size_t size = kChunkSize) {
  return (items + size - 1) / size;
}

/// Calls `work(begin, end)` on each chunk of [0, items), and reports progress.
void for_each_chunk(std::size_t items, const Batch& batch,
                    const std::function<void(std::size_t, std::size_t)>& work,
                    std::size_t size = kChunkSize);

/// Positions in `points`, along a space-filling curve.
std::vector<std::size_t> spatial_order(std::span<const Point> points);

}  // namespace nearway
