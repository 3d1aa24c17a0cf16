// Clocks, scales, and the floor that everything is measured against.
#pragma once

#include <malloc.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cstdint>
#include <ctime>
#include <span>
#include <vector>

#include <nanoflann.hpp>

#include "nearway/geometry.h"

namespace nearway::bench {

/// nanoflann with its default settings.
class StraightIndex {
 public:
  explicit StraightIndex(std::span<const Point> sites) : cloud_{sites}, tree_(2, cloud_) {}

  void query(std::span<const Point> queries, std::size_t k) const {
    std::vector<std::uint32_t> sites(k);
    std::vector<double> squares(k);
    // Keeps the compiler from dropping the searches.
    [[maybe_unused]] volatile std::uint32_t sink = 0;
    for (const Point query : queries) {
      nearest(query, k, sites.data(), squares.data());
      sink = sites[0];
    }
  }

  /// The `k` nearest, nearest first. There must be that many.
  void nearest(Point query, std::size_t k, std::uint32_t* sites, double* squares) const {
    tree_.knnSearch(std::array{query.x, query.y}.data(), k, sites, squares);
  }

 private:
  struct Cloud {
    std::span<const Point> points;

    [[nodiscard]] std::size_t kdtree_get_point_count() const { return points.size(); }
    [[nodiscard]] double kdtree_get_pt(std::size_t i, std::size_t axis) const {
      return axis == 0 ? points[i].x : points[i].y;
    }
    static bool kdtree_get_bbox(auto& /*box*/) { return false; }
  };

  Cloud cloud_;
  nanoflann::KDTreeSingleIndexAdaptor<nanoflann::L2_Simple_Adaptor<double, Cloud>, Cloud, 2> tree_;
};

/// Microseconds of processor time for each item.
double time_per(std::size_t items, auto work) {
  const std::clock_t start = std::clock();
  work();
  return 1e6 * static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC /
         static_cast<double>(items);
}

/// The same by the clock, for work on several threads.
double wall_time_per(std::size_t items, auto work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  const std::chrono::duration<double, std::micro> time = std::chrono::steady_clock::now() - start;
  return time.count() / static_cast<double>(items);
}

/// The median of three, for work that is short enough to repeat. Each starts afresh.
double typical(auto measure) {
  std::array times{measure(), measure(), measure()};
  std::ranges::sort(times);
  return times[1];
}

/// In bytes.
inline double heap_in_use() {
  const auto heap = mallinfo2();
  return static_cast<double>(heap.uordblks + heap.hblkhd);
}

}  // namespace nearway::bench
