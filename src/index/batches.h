// Running many items across threads, in an order that keeps the caches warm.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <span>
#include <vector>

#include "geometry/threads.h"
#include "nearway/batch.h"
#include "nearway/geometry.h"

namespace nearway {

/// Items are shared out in chunks of this many, however many threads there are.
inline constexpr std::size_t kChunkSize = 512;

/// Calls `work(begin, end)` on each chunk of [0, items), and reports progress.
void for_each_chunk(std::size_t items, const Batch& batch,
                    const std::function<void(std::size_t, std::size_t)>& work,
                    std::size_t size = kChunkSize);

/// Positions in `points`, along a space-filling curve. The work is shared.
std::vector<std::size_t> spatial_order(std::span<const Point> points);

/// An order scatters its items through memory, so fetch this one while working on that at `at`.
inline std::size_t soon_after(std::size_t at, std::span<const std::size_t> order) {
  return order[std::min(at + 8, order.size() - 1)];
}

}  // namespace nearway
