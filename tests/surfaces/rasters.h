// Whole rasters, and the scenes that both kinds of surface are tried on.
#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <vector>

#include "nearway/surfaces.h"

namespace nearway::testing {

/// Appends each band, which must follow the one before.
inline TakeCells append_to(std::vector<double>& cells) {
  return [&cells](std::size_t first, std::span<const double> values) {
    EXPECT_EQ(first, cells.size());
    cells.insert(cells.end(), values.begin(), values.end());
  };
}

inline std::vector<Point> centres_of(const Grid& grid) {
  std::vector<Point> centres;
  for (std::size_t cell = 0; cell < grid.size(); ++cell) centres.push_back(grid.centre(cell));
  return centres;
}

inline bool have_same_bits(const std::vector<double>& a, const std::vector<double>& b) {
  const auto bits = [](double value) { return std::bit_cast<std::uint64_t>(value); };
  return std::ranges::equal(a, b, {}, bits, bits);
}

inline Ring box_ring(Point min, Point max) { return {min, {max.x, min.y}, max, {min.x, max.y}}; }

/// A square from 0 to 100, with 25 islands.
inline Polygon archipelago() {
  Polygon sea{box_ring({0, 0}, {100, 100})};
  for (int i = 0; i < 25; ++i) {
    const Point at{7.0 + 19 * (i % 5) + i % 3, 6.0 + 19 * std::floor(i / 5.0) + i % 4};
    sea.holes.push_back({at, {at.x + 9, at.y + 1}, {at.x + 3, at.y + 8}});
  }
  return sea;
}

/// Square cells over the square from 0 to `side`.
inline Grid grid_over(double side, std::size_t columns) {
  const double cell = side / static_cast<double>(columns);
  return {columns, columns, {{0, side}, {cell, 0}, {0, -cell}}, false};
}

/// Runs `work(batch)` to its end, and then stopped. Its progress must rise to the total.
void expect_progress_and_stop(std::size_t total, auto work) {
  std::vector<std::size_t> told;
  work(Batch{2, [&](std::size_t done) { told.push_back(done); }});
  ASSERT_GT(told.size(), 2U);
  EXPECT_TRUE(std::ranges::is_sorted(told));
  EXPECT_EQ(told.back(), total);
  struct Stop {};
  EXPECT_THROW(work(Batch{2, {}, [] { throw Stop(); }}), Stop);
}

}  // namespace nearway::testing
