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

/// The Z-order curve through a square grid that covers a box.
class Curve {
 public:
  Curve(const Box& box, unsigned bits_per_axis)
      : corner_(box.min),
        last_cell_((1U << bits_per_axis) - 1),
        scale_(last_cell_ / box.longer_side()) {}

  /// The number of the point's cell along the curve.
  [[nodiscard]] std::size_t cell_of(Point point) const {
    return spread_cell(point.x - corner_.x) | spread_cell(point.y - corner_.y) << 1U;
  }

 private:
  [[nodiscard]] std::uint32_t spread_cell(double offset) const {
    const double at = offset * scale_;  // NaN fails both tests.
    return spread_bits(at > 0 && at <= last_cell_ ? static_cast<std::uint32_t>(at) : 0);
  }

  Point corner_;
  double last_cell_;
  double scale_;
};

/// A sort key has a point's cell on the curve in its high bits, and the point's position in its low
/// bits.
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
    const Curve curve(finite_bounds(), bits_per_axis);
    std::vector<std::size_t> keys(size_);
    for_each([&](std::size_t /*chunk*/, std::size_t i) {
      keys[i] = curve.cell_of(point_(i)) << position_bits | i;
    });
    for (unsigned shift = position_bits; shift < 64; shift += kDigitBits) {
      const bool is_last = shift + kDigitBits >= 64;
      sort_by_digit(keys, shift, ~std::size_t{0} >> (is_last ? 64 - position_bits : 0), sorted);
      keys.swap(sorted);
    }
    sort_full_cells(curve, keys);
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

  /// Gives each cell that spans a chunk a curve of its own, so that one far point cannot undo the
  /// order of the rest. The box shrinks 2,000-fold each time, which bounds the recursion.
  void sort_full_cells(const Curve& curve, std::span<std::size_t> order) const {
    const auto cell_of = [&](std::size_t i) { return curve.cell_of(point_(i)); };
    for (auto at = order.begin(); std::cmp_greater(order.end() - at, kChunkSize);) {
      const std::size_t cell = cell_of(*at);
      if (cell_of(at[kChunkSize]) != cell) {
        at += kChunkSize;
        continue;
      }
      const auto first = std::ranges::lower_bound(order.begin(), at, cell, {}, cell_of);
      at = std::ranges::upper_bound(at, order.end(), cell, {}, cell_of);
      const std::vector<std::size_t> held(first, at);
      if (held.size() == size_) return;
      std::vector<Point> points(held.size());
      std::ranges::transform(held, points.begin(), point_);
      std::ranges::transform(spatial_order(points), first, [&](std::size_t i) { return held[i]; });
    }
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
