#include "geometry/spatial_order.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <numeric>
#include <utility>

#include "base/batches.h"
#include "base/stop.h"
#include "geometry/box.h"
#include "geometry/point.h"

namespace nearway {
namespace {

constexpr unsigned kDigitBits = 11;
constexpr std::size_t kDigits = std::size_t{1} << kDigitBits;
constexpr std::size_t kSortChunk = std::size_t{1} << 16;

/// Puts a zero between each two of the low 16 bits.
std::uint32_t spread_bits(std::uint32_t bits) {
  bits = (bits | bits << 8U) & 0x00FF00FFU;
  bits = (bits | bits << 4U) & 0x0F0F0F0FU;
  bits = (bits | bits << 2U) & 0x33333333U;
  return (bits | bits << 1U) & 0x55555555U;
}

/// A sort key has a point's place on the Z-order curve in its high bits, and the point's position
/// in its low bits.
template <class PointAt>
class CurveSort {
 public:
  CurveSort(std::size_t size, const PointAt& point) : size_(size), point_(point) {}

  [[nodiscard]] std::vector<std::size_t> order() const {
    std::vector<std::size_t> sorted(size_);
    if (size_ <= kChunkSize) {
      std::iota(sorted.begin(), sorted.end(), 0);
      return sorted;
    }
    // A finer curve costs one more pass, and pays once the points would fill the cells of the
    // coarse one.
    const unsigned bits_per_axis = size_ > kDigits * kDigits / 4 && size_ >> 32U == 0 ? 16 : 11;
    const unsigned position_bits = 64 - 2 * bits_per_axis;
    std::vector<std::size_t> keys = on_curve(bits_per_axis);
    for (unsigned shift = position_bits; shift < 64; shift += kDigitBits) {
      const bool is_last = shift + kDigitBits >= 64;
      sort_by_digit(keys, shift, ~std::size_t{0} >> (is_last ? 64 - position_bits : 0), sorted);
      keys.swap(sorted);
    }
    return keys;
  }

 private:
  /// Calls `work(chunk, i)` for each point.
  void for_each(auto work) const {
    parallel_for_chunks(size_, kSortChunk, [&](std::size_t begin, std::size_t end) {
      for (std::size_t i = begin; i < end; ++i) work(begin / kSortChunk, i);
      stop_point(end - begin);
    });
  }

  [[nodiscard]] Box finite_bounds() const {
    std::vector<Box> boxes(chunk_count(size_, kSortChunk));
    parallel_for_chunks(size_, kSortChunk, [&](std::size_t begin, std::size_t end) {
      Box box;
      for (std::size_t i = begin; i < end; ++i) {
        if (const Point point = point_(i); is_finite(point)) box.add(point);
      }
      boxes[begin / kSortChunk] = box;
      stop_point(end - begin);
    });
    Box all;
    for (const Box& box : boxes) {
      if (box.width() < 0) continue;
      all.add(box.min);
      all.add(box.max);
    }
    return all;
  }

  /// The curve runs through the bounds of the finite points.
  [[nodiscard]] std::vector<std::size_t> on_curve(unsigned bits_per_axis) const {
    const double last_cell = (1U << bits_per_axis) - 1;
    const Box box = finite_bounds();
    const double scale = last_cell / box.longer_side();
    const auto cell = [&](double offset) {
      const double at = offset * scale;  // NaN fails both tests.
      return spread_bits(at > 0 && at <= last_cell ? static_cast<std::uint32_t>(at) : 0);
    };
    std::vector<std::size_t> keys(size_);
    for_each([&](std::size_t /*chunk*/, std::size_t i) {
      const Point offset = point_(i) - box.min;
      const std::size_t place = cell(offset.x) | cell(offset.y) << 1U;
      keys[i] = place << (64 - 2 * bits_per_axis) | i;
    });
    return keys;
  }

  /// One stable pass of a radix sort, which moves each key's `kept` bits.
  void sort_by_digit(std::span<const std::size_t> keys, unsigned shift, std::size_t kept,
                     std::span<std::size_t> sorted) const {
    const auto digit = [=](std::size_t i) { return keys[i] >> shift & (kDigits - 1); };
    std::vector<std::array<std::size_t, kDigits>> starts(chunk_count(size_, kSortChunk));
    for_each([&](std::size_t chunk, std::size_t i) { ++starts[chunk][digit(i)]; });
    for (std::size_t value = 0, total = 0; value < kDigits; ++value) {
      for (auto& chunk : starts) total += std::exchange(chunk[value], std::size_t{total});
    }
    for_each([&](std::size_t chunk, std::size_t i) {
      sorted[starts[chunk][digit(i)]++] = keys[i] & kept;
    });
  }

  std::size_t size_;
  const PointAt& point_;
};

}  // namespace

std::vector<std::size_t> spatial_order(std::span<const Point> points) {
  const auto point = [points](std::size_t i) { return points[i]; };
  return CurveSort(points.size(), point).order();
}

std::vector<std::size_t> spatial_order(std::size_t size,
                                       const std::function<Point(std::size_t)>& point) {
  return CurveSort(size, point).order();
}

}  // namespace nearway
