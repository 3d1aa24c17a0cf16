#include "io/maps/cell_runs.h"

#include <gtest/gtest.h>

#include <cmath>

namespace nearway::io {
namespace {

TEST(CellRunsTest, EndAtAGapAColourOrARow) {
  const std::vector<Patch> cells{{{1, 5}, 0}, {{3, 5}, 0}, {{7, 5}, 0}, {{9, 5}, 1}, {{11, 6}, 1}};
  const std::vector<CellRun> runs = cell_runs(cells, {2, 1}, 0.1);
  ASSERT_EQ(runs.size(), 4);
  EXPECT_EQ(runs[0].box.ring(), (Box{{0, 4.5}, {4, 5.5}}.ring()));
  EXPECT_EQ(runs[3].box.ring(), (Box{{10, 5.5}, {12, 6.5}}.ring()));
}

TEST(CellRunsTest, CellsTooSmallToSeeAreGathered) {
  std::vector<Patch> cells;
  for (int i = 0; i < 10'000; ++i)
    cells.push_back({{i % 100 * 0.01, std::floor(i / 100.0) * 0.01}, i % 3U});
  EXPECT_EQ(cell_runs(cells, {0.01, 0.01}, 0.095).size(), 100);
}

}  // namespace
}  // namespace nearway::io
