#include "nearway/grid.h"

#include <gmock/gmock.h>

#include "nearway/domain.h"

namespace nearway {
namespace {

using ::testing::ElementsAre;

TEST(GridTest, UnevenCellsMeetHalfway) {
  const Grid grid({0, 2, 6}, {10, 9}, false);
  EXPECT_FALSE(grid.affine());
  EXPECT_EQ(grid.centre(5), (Point{6, 9}));
  EXPECT_EQ(grid.cell_at({3.9, 9.6}), 1);
  EXPECT_EQ(grid.cell_at({7.9, 8.6}), 5);
  EXPECT_EQ(grid.cell_at({8.1, 9}), std::nullopt);
  EXPECT_EQ(Domain(grid.outline({0, 1, 1, 0, 0, 1})).info().area, 3 + 4 + 4);
}

TEST(GridTest, SmallDifferencesThatAddUpAreUneven) {
  std::vector<double> x{0};
  for (int i = 0; i < 400; ++i) x.push_back(x.back() + (i < 200 ? 0.995 : 1.005));
  const Grid grid(x, {0, 1}, false);
  for (std::size_t cell = 0; cell < grid.size(); ++cell)
    ASSERT_EQ(grid.cell_at(grid.centre(cell)), cell);
}

TEST(GridTest, APointOnASideGoesSouthEastHoweverTheAxesRun) {
  for (const Grid& grid :
       {Grid({0.05, 0.15}, {0.25, 0.35}, false), Grid({0.15, 0.05}, {0.35, 0.25}, false),
        Grid({0.15, 0.05, -1}, {0.25, 0.35}, false),
        Grid(2, 2, {{0, 0.4}, {0.1, 0}, {0, -0.1}}, false)}) {
    const Point centre = grid.centre(grid.cell_at({0.1, 0.3}).value());
    EXPECT_NEAR(centre.x, 0.15, 1e-12);
    EXPECT_NEAR(centre.y, 0.25, 1e-12);
  }
}

TEST(GridTest, LongitudesMayStepOverTheAntimeridian) {
  const Grid grid({178.5, 179.5, -179.5}, {0.5, -0.5}, true);
  EXPECT_EQ(grid.cell_at({-179.2, 0.1}), 2);
  const Domain sea(grid.outline({1, 1, 1, 1, 1, 1}), {.lonlat = true});
  EXPECT_NEAR(sea.distance({179.5, 0}, {-179.5, 0}).value(), 111'195.08, 0.01);
}

TEST(GridTest, TheSameCellsInAnyOrderUnite) {
  const Grid grid(4, 2, {{-180, 90}, {90, 0}, {0, -90}}, true);
  const Grid turned({45.00001, 135, 225, 315}, {-45, 45}, true);
  EXPECT_EQ(turned.aligned_with(grid).value().centre(0), (Point{45, -45}));
  std::vector<std::uint8_t> mask{0, 1, 0, 0, 0, 0, 0, 0};
  const std::vector<std::uint8_t> first{1, 0, 0, 0, 0, 0, 0, 0};
  grid.unite(mask, turned, first);
  EXPECT_THAT(mask, ElementsAre(0, 1, 0, 0, 0, 0, 1, 0));

  const Grid shifted({46, 136, 226, 316}, {45, -45}, true);
  EXPECT_FALSE(shifted.aligned_with(grid));
  grid.unite(mask, shifted, first);
  EXPECT_THAT(mask, ElementsAre(0, 1, 0, 0, 0, 0, 1, 0));
}

TEST(GridTest, CellsOfNoKnownSizeAreNoDomain) {
  const Grid row({1, 2}, {5}, false);
  EXPECT_EQ(row.cell_at({2.2, 5}), 1);
  EXPECT_THROW(std::ignore = row.outline({1, 1}), Error);
  EXPECT_THROW(std::ignore = Grid({1, 3, 2}, {1, 2}, false).outline({1, 1, 1, 1, 1, 1}), Error);
  EXPECT_THROW(std::ignore = Grid({1, 2}, {1, 2}, false).outline({1}), Error);
  EXPECT_THROW(Grid(1, 1, {{0, 0}, {1, 1}, {2, 2}}, false), Error);
}

}  // namespace
}  // namespace nearway
