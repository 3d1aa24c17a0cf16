#include "index/batches.h"

#include <algorithm>
#include <array>
#include <atomic>
#include <cstdint>
#include <mutex>
#include <numeric>
#include <utility>

#include "geometry/box.h"
#include "geometry/point.h"

namespace nearway {
namespace {

constexpr unsigned kBitsPerAxis = 11;
constexpr std::size_t kCellsPerAxis = std::size_t{1} << kBitsPerAxis;
/// While sorting, a point is its place on the curve above this many bits of its position.
constexpr unsigned kPositionBits = 64 - 2 * kBitsPerAxis;
constexpr std::size_t kSortChunk = std::size_t{1} << 16;

/// Puts a zero between each two of the low 16 bits.
std::uint32_t spread_bits(std::uint32_t bits) {
  bits = (bits | bits << 8U) & 0x00FF00FFU;
  bits = (bits | bits << 4U) & 0x0F0F0F0FU;
  bits = (bits | bits << 2U) & 0x33333333U;
  return (bits | bits << 1U) & 0x55555555U;
}

Box finite_bounds(std::span<const Point> points) {
  std::vector<Box> boxes(chunk_count(points.size(), kSortChunk));
  share_chunks(points.size(), kSortChunk, [&](std::size_t begin, std::size_t end) {
    Box box;
    for (const Point point : points.subspan(begin, end - begin)) {
      if (is_finite(point)) box.add(point);
    }
    boxes[begin / kSortChunk] = box;
  });
  Box all;
  for (const Box& box : boxes) {
    if (box.width() < 0) continue;
    all.add(box.min);
    all.add(box.max);
  }
  return all;
}

/// The points on the Z-order curve through the bounds of the finite ones.
std::vector<std::size_t> on_curve(std::span<const Point> points) {
  constexpr double kLastCell = kCellsPerAxis - 1;
  const Box box = finite_bounds(points);
  const double scale = kLastCell / box.longer_side();
  const auto cell = [&](double offset) {
    const double scaled = offset * scale;  // NaN fails both tests.
    return spread_bits(scaled > 0 && scaled <= kLastCell ? static_cast<std::uint32_t>(scaled) : 0);
  };
  std::vector<std::size_t> keys(points.size());
  share(points.size(), kSortChunk, [&](std::size_t i) {
    const std::size_t place = cell(points[i].x - box.min.x) | cell(points[i].y - box.min.y) << 1U;
    keys[i] = place << kPositionBits | i;
  });
  return keys;
}

/// One stable pass of a radix sort, which moves each key's `kept` bits.
void sort_by_digit(std::span<const std::size_t> keys, unsigned shift, std::size_t kept,
                   std::span<std::size_t> sorted) {
  const auto digit = [&](std::size_t i) { return keys[i] >> shift & (kCellsPerAxis - 1); };
  std::vector<std::array<std::size_t, kCellsPerAxis>> starts(chunk_count(keys.size(), kSortChunk));
  share(keys.size(), kSortChunk, [&](std::size_t i) { ++starts[i / kSortChunk][digit(i)]; });
  for (std::size_t value = 0, total = 0; value < kCellsPerAxis; ++value) {
    for (auto& chunk : starts) total += std::exchange(chunk[value], std::size_t{total});
  }
  share(keys.size(), kSortChunk,
        [&](std::size_t i) { sorted[starts[i / kSortChunk][digit(i)]++] = keys[i] & kept; });
}

}  // namespace

void for_each_chunk(std::size_t items, const Batch& batch,
                    const std::function<void(std::size_t, std::size_t)>& work, std::size_t size) {
  const Threads threads(batch.threads);
  std::mutex progress_mutex;
  std::size_t done = 0;
  std::atomic<bool> is_stopped = false;
  share_chunks(items, size, [&](std::size_t begin, std::size_t end) {
    if (is_stopped) return;
    try {
      work(begin, end);
      if (!batch.progress) return;
      const std::scoped_lock lock(progress_mutex);
      batch.progress(done += end - begin);
    } catch (...) {
      is_stopped = true;
      throw;
    }
  });
}

std::vector<std::size_t> spatial_order(std::span<const Point> points) {
  std::vector<std::size_t> order(points.size());
  if (points.size() <= kChunkSize) {
    std::iota(order.begin(), order.end(), 0);
    return order;
  }
  std::vector<std::size_t> keys = on_curve(points);
  sort_by_digit(keys, kPositionBits, ~std::size_t{0}, order);
  sort_by_digit(order, kPositionBits + kBitsPerAxis, (std::size_t{1} << kPositionBits) - 1, keys);
  return keys;
}

}  // namespace nearway
