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

#include "geometry/vector3.h"
#include "nearway/geometry.h"

namespace nearway::bench {

/// Points, as nanoflann reads them.
template <class T>
struct Cloud {
  std::span<const T> points;

  [[nodiscard]] std::size_t kdtree_get_point_count() const { return points.size(); }
  [[nodiscard]] double kdtree_get_pt(std::size_t i, std::size_t axis) const {
    if constexpr (requires { points[i].z; }) {
      if (axis == 2) return points[i].z;
    }
    return axis == 0 ? points[i].x : points[i].y;
  }
  static bool kdtree_get_bbox(auto& /*box*/) { return false; }
};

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
  using Points = Cloud<Point>;

  Points cloud_;
  nanoflann::KDTreeSingleIndexAdaptor<nanoflann::L2_Simple_Adaptor<double, Points>, Points, 2>
      tree_;
};

/// The same on the sphere, by chords between unit vectors.
class ChordIndex {
 public:
  explicit ChordIndex(std::span<const Vector3> sites) : cloud_{sites}, tree_(3, cloud_) {}

  void query(std::span<const Vector3> queries) const {
    [[maybe_unused]] volatile std::uint32_t sink = 0;
    for (const auto [x, y, z] : queries) {
      std::uint32_t site = 0;
      double square = 0;
      tree_.knnSearch(std::array{x, y, z}.data(), 1, &site, &square);
      sink = site;
    }
  }

 private:
  using Vectors = Cloud<Vector3>;

  Vectors cloud_;
  nanoflann::KDTreeSingleIndexAdaptor<nanoflann::L2_Simple_Adaptor<double, Vectors>, Vectors, 3>
      tree_;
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
