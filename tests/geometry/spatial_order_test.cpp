#include "geometry/spatial_order.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "base/threads.h"
#include "support/random.h"
#include "support/reference.h"

namespace nearway::testing {
namespace {

std::vector<std::size_t> order_on(unsigned count, std::span<const Point> points) {
  const Threads threads(count);
  return spatial_order(points);
}

TEST(SpatialOrder, VisitsEveryPointOnceInShortSteps) {
  Random random(1);
  std::vector<Point> points(150'000);
  for (Point& point : points) point = {random.uniform(0, 1), random.uniform(0, 1)};
  points[7] = {NAN, 0};
  points[100'000] = {0, -INFINITY};
  std::vector<std::size_t> order = order_on(2, points);
  EXPECT_EQ(order, order_on(1, points));

  std::size_t long_steps = 0;
  for (std::size_t i = 1; i < order.size(); ++i)
    long_steps += straight_distance(points[order[i - 1]], points[order[i]]) > 0.05 ? 1 : 0;
  EXPECT_LT(long_steps, points.size() / 100);

  std::vector<std::size_t> all(points.size());
  std::iota(all.begin(), all.end(), 0);
  std::ranges::sort(order);
  EXPECT_EQ(order, all);
}

TEST(SpatialOrder, StaysFineBesideFarPointsAndEndsAmongEqualOnes) {
  Random random(2);
  std::vector<Point> points(30'000, {0.5, 0.5});
  for (Point& point : std::span(points).first(20'000))
    point = {random.uniform(0, 1), random.uniform(0, 1)};
  points[0] = {1e6, 0};
  points[1] = {0, -1e30};
  std::vector<std::size_t> order = order_on(2, points);
  std::size_t long_steps = 0;
  for (std::size_t i = 1; i < order.size(); ++i)
    long_steps += straight_distance(points[order[i - 1]], points[order[i]]) > 0.1 ? 1 : 0;
  EXPECT_LT(long_steps, points.size() / 100);
  std::ranges::sort(order);
  for (std::size_t i = 0; i < order.size(); ++i) ASSERT_EQ(order[i], i);
}

TEST(SpatialOrder, StaysFineOnAGridOfManyColumns) {
  constexpr std::size_t kColumns = 40'000;
  const auto cell = [](std::size_t i) {
    const std::size_t row = i / kColumns;
    return Point{static_cast<double>(i % kColumns), static_cast<double>(row)};
  };
  std::vector<std::size_t> order = spatial_order(32 * kColumns, cell);
  double length = 0;
  for (std::size_t i = 4; i < order.size(); ++i)
    length += straight_distance(cell(order[i - 4]), cell(order[i]));
  EXPECT_LT(length / static_cast<double>(order.size()), 5);
  std::ranges::sort(order);
  for (std::size_t i = 0; i < order.size(); ++i) ASSERT_EQ(order[i], i);
}

}  // namespace
}  // namespace nearway::testing
