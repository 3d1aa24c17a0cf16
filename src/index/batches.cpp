#include "index/batches.h"

#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <limits>
#include <mutex>
#include <numeric>

#include "geometry/point.h"

namespace nearway {
namespace {

constexpr unsigned kBitsPerAxis = 11;

/// Puts a zero between each two of the low 16 bits.
std::uint32_t spread_bits(std::uint32_t bits) {
  bits = (bits | bits << 8U) & 0x00FF00FFU;
  bits = (bits | bits << 4U) & 0x0F0F0F0FU;
  bits = (bits | bits << 2U) & 0x33333333U;
  return (bits | bits << 1U) & 0x55555555U;
}

/// Each point's place on the Z-order curve through the bounds of the finite ones.
std::vector<std::uint32_t> curve_keys(std::span<const Point> points) {
  constexpr double kInfinity = std::numeric_limits<double>::infinity();
  Point low = {kInfinity, kInfinity};
  Point high = {-kInfinity, -kInfinity};
  for (const Point point : points) {
    if (!is_finite(point)) continue;
    low = {std::min(low.x, point.x), std::min(low.y, point.y)};
    high = {std::max(high.x, point.x), std::max(high.y, point.y)};
  }
  constexpr double kLastCell = (1U << kBitsPerAxis) - 1;
  const double scale = kLastCell / std::max(high.x - low.x, high.y - low.y);
  const auto cell = [&](double offset) {
    const double scaled = offset * scale;  // NaN fails both tests.
    return spread_bits(scaled > 0 && scaled <= kLastCell ? static_cast<std::uint32_t>(scaled) : 0);
  };
  std::vector<std::uint32_t> keys(points.size());
  std::ranges::transform(points, keys.begin(), [&](Point point) {
    return cell(point.x - low.x) | cell(point.y - low.y) << 1U;
  });
  return keys;
}

}  // namespace

void for_each_chunk(std::size_t items, const Batch& batch,
                    const std::function<void(std::size_t, std::size_t)>& work, std::size_t size) {
  std::mutex progress_mutex;
  std::size_t done = 0;
  const auto run_chunk = [&](std::size_t chunk) {
    const std::size_t begin = chunk * size;
    const std::size_t end = std::min(items, begin + size);
    work(begin, end);
    if (!batch.progress) return;
    const std::scoped_lock lock(progress_mutex);
    batch.progress(done += end - begin);
  };

  const std::size_t chunks = chunk_count(items, size);
  if (batch.threads == 1 || chunks <= 1) {
    for (std::size_t chunk = 0; chunk < chunks; ++chunk) run_chunk(chunk);
    return;
  }
  const auto cores = static_cast<unsigned>(tbb::info::default_concurrency());
  tbb::task_arena arena(
      static_cast<int>(batch.threads == 0 ? cores : std::min(batch.threads, cores)));
  arena.execute([&] { tbb::parallel_for(std::size_t{0}, chunks, run_chunk); });
}

std::vector<std::size_t> spatial_order(std::span<const Point> points) {
  std::vector<std::size_t> order(points.size());
  std::iota(order.begin(), order.end(), 0);
  if (points.size() <= kChunkSize) return order;

  // A radix sort in two passes.
  const std::vector<std::uint32_t> keys = curve_keys(points);
  std::vector<std::size_t> sorted(points.size());
  for (const unsigned shift : {0U, kBitsPerAxis}) {
    const auto digit = [&](std::size_t i) { return keys[i] >> shift & ((1U << kBitsPerAxis) - 1); };
    std::array<std::size_t, (1U << kBitsPerAxis) + 1> starts{};
    for (std::size_t i = 0; i < keys.size(); ++i) ++starts[digit(i) + 1];
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    for (const std::size_t i : order) sorted[starts[digit(i)]++] = i;
    order.swap(sorted);
  }
  return order;
}

}  // namespace nearway
