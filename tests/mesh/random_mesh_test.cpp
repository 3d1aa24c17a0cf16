// Random input, full of crossings and coincidences, against a plain point-in-polygon test.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <random>

#include "geometry/point.h"
#include "mesh/checks.h"
#include "mesh/mesh.h"
#include "mesh/overlay.h"

namespace nearway {
namespace {

using namespace mesh_checks;

constexpr int kSeeds = 300;

/// Rings through random points of a grid, and one triangle so that there is always some area.
std::vector<Polygon> scribbles(std::mt19937& random, int side) {
  const auto scribble = [&] {
    Ring ring(1 + random() % 9);
    for (Point& p : ring) {
      p = {static_cast<double>(random() % side), static_cast<double>(random() % side)};
    }
    return ring;
  };
  std::vector<Polygon> polygons(1 + random() % 3);
  for (Polygon& polygon : polygons) {
    polygon.outer = scribble();
    polygon.holes.resize(random() % 3);
    std::ranges::generate(polygon.holes, scribble);
  }
  polygons.push_back({{{0, 0}, {1, 0}, {0, 1}}});
  return polygons;
}

/// Probes a grid's cells, at offsets that no line through two of its points comes near.
template <class Move>
void expect_covers(const Mesh& mesh, const std::vector<Polygon>& polygons, int side, Move move) {
  ASSERT_NO_THROW(mesh.check());
  for (int i = -2; i < 2 * side; ++i) {
    for (int j = -2; j < 2 * side; ++j) {
      const Point p{(i + 13.0 / 101) / 2, (j + 59.0 / 103) / 2};
      const std::optional<Location> location = mesh.locate(move(p));
      ASSERT_EQ(location.has_value(), is_covered(polygons, p)) << p.x << ", " << p.y;
      ASSERT_TRUE(!location || holds(mesh, *location, move(p)));
    }
  }
}

TEST(RandomMesh, CoversWhatScribblesWindAround) {
  for (int seed = 0; seed < kSeeds; ++seed) {
    std::mt19937 random(seed);
    const int side = 3 + seed % 12;
    const std::vector<Polygon> polygons = scribbles(random, side);
    ASSERT_NO_FATAL_FAILURE(expect_covers(Mesh(polygons), polygons, side, std::identity()))
        << "seed " << seed;
  }
}

// Half of the points are on the grid's lines, where the walks must give way to exact tests.
TEST(RandomMesh, LocatesManyPointsAsItDoesEachAlone) {
  for (int seed = 0; seed < kSeeds; ++seed) {
    std::mt19937 random(seed);
    const int side = 3 + seed % 12;
    const Mesh mesh(scribbles(random, side));
    std::vector<Point> points{{NAN, 0}, {0, INFINITY}};
    std::uniform_real_distribution<double> anywhere(-1, side);
    while (points.size() < 600) {
      const Point p{anywhere(random), anywhere(random)};
      points.insert(points.end(), {p, {std::round(3 * p.x) / 3, std::round(3 * p.y) / 3}});
    }
    std::vector<std::optional<Located>> found(points.size());
    mesh.locate(points, found);
    for (std::size_t i = 0; i < points.size(); ++i) {
      const std::optional<Location> alone = mesh.locate(points[i]);
      ASSERT_EQ(found[i].has_value(), alone.has_value()) << "seed " << seed;
      ASSERT_TRUE(!alone || (found[i]->component == alone->component &&
                             found[i]->place.triangle == alone->triangle))
          << "seed " << seed;
    }
  }
}

// Rounding turns each coincidence into a near miss, and jitter turns copies into bundles.
TEST(RandomMesh, SurvivesRingsThatNearlyCoincide) {
  for (int seed = 0; seed < kSeeds; ++seed) {
    std::mt19937 random(seed);
    const int side = 3 + seed % 5;
    const std::vector<Polygon> polygons = scribbles(random, side);
    const Point offset = seed % 2 == 0 ? Point{0, 0} : Point{5e5, 6e6};
    const auto move = [&](Point p) {
      return offset + Point{0.6 * p.x - 0.8 * p.y, 0.8 * p.x + 0.6 * p.y};
    };
    const auto jitter = [&](Ring& ring) {
      const auto nudge = [&](double x) {
        return x * (1 + 0x1p-52 * static_cast<double>(random() % (1 + seed % 23)));
      };
      for (Point& p : ring) p = {nudge(move(p).x), nudge(move(p).y)};
    };
    std::vector<Polygon> moved;
    for (int copy = 0; copy <= seed % 3; ++copy) {
      moved.insert(moved.end(), polygons.begin(), polygons.end());
    }
    for (Polygon& polygon : moved) {
      jitter(polygon.outer);
      std::ranges::for_each(polygon.holes, jitter);
    }
    ASSERT_NO_FATAL_FAILURE(expect_covers(Mesh(moved), polygons, side, move)) << "seed " << seed;
  }
}

TEST(RandomMesh, IsSoundWhenPointsAreOnlyUlpsApart) {
  for (int seed = 0; seed < kSeeds; ++seed) {
    std::mt19937 random(seed);
    std::vector<Polygon> polygons = scribbles(random, 3 + seed % 40);
    const auto shift = [](Ring& ring) {
      for (Point& p : ring) p = p + Point{0x1p52, 0x1p52};
    };
    for (Polygon& polygon : polygons) {
      shift(polygon.outer);
      std::ranges::for_each(polygon.holes, shift);
    }
    polygons.push_back({rectangle(0, 0, 1, 1)});  // Rounding may flatten all the rest.
    ASSERT_NO_THROW(Mesh(polygons).check()) << "seed " << seed;
  }
}

TEST(RandomMesh, UnitesRasterCellsWithTheirEdgesAndCorners) {
  constexpr int kSide = 10;
  for (int seed = 0; seed < kSeeds / 3; ++seed) {
    std::mt19937 random(seed);
    std::vector<Polygon> cells;
    for (int x = 0; x < kSide; ++x) {
      for (int y = 0; y < kSide; ++y) {
        if (random() % 5 < 3) cells.push_back({rectangle(x, y, x + 1, y + 1)});
      }
    }
    const Mesh mesh(cells);
    SCOPED_TRACE(seed);
    ASSERT_NO_THROW(mesh.check());
    ASSERT_EQ(area(mesh), cells.size());
    ASSERT_TRUE(mesh.repairs().empty());
    for (int i = -1; i <= 2 * kSide + 1; ++i) {
      for (int j = -1; j <= 2 * kSide + 1; ++j) {
        const Point p{i / 2.0, j / 2.0};
        const bool touches_cell = std::ranges::any_of(cells, [&](const Polygon& cell) {
          const Point offset = p - cell.outer.front();
          return std::min(offset.x, offset.y) >= 0 && std::max(offset.x, offset.y) <= 1;
        });
        const std::optional<Location> location = mesh.locate(p);
        ASSERT_EQ(location.has_value(), touches_cell) << p.x << ", " << p.y;
        ASSERT_TRUE(!location || holds(mesh, *location, p));
      }
    }
  }
}

TEST(RandomMesh, IsTheSameWhereverItsMemoryLies) {
  std::vector<std::vector<char>> clutter;
  for (int seed = 0; seed < kSeeds / 3; ++seed) {
    std::mt19937 random(seed);
    const std::vector<Polygon> polygons = scribbles(random, 12);
    const Triangulation first = overlay(polygons).triangulation;
    clutter.emplace_back(random() % 5000);
    const Triangulation second = overlay(polygons).triangulation;
    ASSERT_EQ(first.points, second.points) << "seed " << seed;
    ASSERT_TRUE(std::ranges::equal(first.faces, second.faces, {}, &Face::nodes, &Face::nodes));
  }
}

}  // namespace
}  // namespace nearway
