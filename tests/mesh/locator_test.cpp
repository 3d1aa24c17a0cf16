#include <gtest/gtest.h>

#include <atomic>
#include <cmath>
#include <cstdint>
#include <limits>
#include <random>
#include <thread>

#include "base/work.h"
#include "geometry/box.h"
#include "mesh/checks.h"
#include "mesh/interval_tree.h"
#include "mesh/mesh.h"
#include "mesh/overlay.h"
#include "mesh/walk.h"

namespace nearway {
namespace {

using namespace mesh_checks;

std::vector<Point> scatter_over(const Ring& ring, int count) {
  Box box;
  for (const Point p : ring) box.add(p);
  std::mt19937 random(1);
  std::uniform_real_distribution x(box.min.x, box.max.x);
  std::uniform_real_distribution y(box.min.y, box.max.y);
  std::vector<Point> points(count);
  for (Point& p : points) p = {x(random), y(random)};
  return points;
}

bool finds(const Mesh& mesh, Point point) {
  const std::optional<Location> location = mesh.locate(point);
  return location && holds(mesh, *location, point);
}

TEST(Locate, FindsNothingForPointsThatAreFarOrNotFinite) {
  const Mesh mesh({{rectangle(0, 0, 1, 1)}});
  for (const double bad : {std::nan(""), std::numeric_limits<double>::infinity(), -1e300}) {
    EXPECT_FALSE(mesh.locate({bad, 0.5}));
    EXPECT_FALSE(mesh.locate({0.5, bad}));
  }
}

TEST(Locate, IsExactBesideAnEdgeAtAnyScale) {
  for (const double size : {1e-310, 1e-150, 1.0, Mesh::kMaxCoordinate}) {
    const Mesh mesh({{{{0, 0}, {size, 0}, {size, size}}}});
    const double x = size / 3;
    EXPECT_TRUE(finds(mesh, {x, x})) << size;
    EXPECT_TRUE(finds(mesh, {x, std::nextafter(x, 0.0)})) << size;
    EXPECT_FALSE(mesh.locate({x, std::nextafter(x, size)})) << size;
  }
}

TEST(Locate, GivesAPointOfContactToOneSideWhateverCameBefore) {
  const Mesh mesh({{rectangle(0, 0, 1, 1)}, {rectangle(1, 1, 2, 2)}});
  const ComponentId side = mesh.locate({1, 1}).value().component;
  for (const Point before : {Point{0.9, 0.9}, Point{1.1, 1.1}}) {
    ASSERT_TRUE(finds(mesh, before));
    EXPECT_EQ(mesh.locate({1, 1}).value().component, side);
  }
}

TEST(Locate, IsRightAmongSlivers) {
  for (const Ring& ring : {circle(50'000), comb(50'000), spiral(50'000)}) {
    const std::vector<Polygon> polygons{{ring}};
    const Mesh mesh(polygons);
    ASSERT_NO_THROW(mesh.check());
    ASSERT_EQ(ring_sizes(mesh), std::vector<std::vector<std::size_t>>{{ring.size()}});
    for (const Point p : ring) ASSERT_TRUE(finds(mesh, p));
    for (const Point p : scatter_over(ring, 300)) {
      ASSERT_TRUE(is_covered(polygons, p) ? finds(mesh, p) : !mesh.locate(p));
    }
  }
}

// Lockstep walks leave points on the boundary to lone walks, and those leave slivers to the tree.
TEST(Locate, FindsInLockstepWhatItFindsOneByOne) {
  work_done = {};
  for (const Ring& ring : {circle(100), comb(20'000)}) {
    const Mesh mesh({{ring}});
    std::vector<Point> points = scatter_over(ring, 1000);
    points.insert(points.end(), ring.begin(), ring.begin() + 50);
    points.push_back({-5, std::nan("")});
    std::vector<std::optional<Located>> found(points.size());
    const std::uint64_t before = work_done[GiveUp::kLockstepWalk];
    mesh.locate(points, found);
    EXPECT_GE(work_done[GiveUp::kLockstepWalk] - before, 50);
    if (ring.size() == 100) {
      EXPECT_LT(work_done[GiveUp::kLockstepWalk] - before, 100);
    }
    for (std::size_t i = 0; i < points.size(); ++i) {
      const std::optional<Location> alone = mesh.locate(points[i]);
      ASSERT_EQ(found[i].has_value(), alone.has_value());
      ASSERT_TRUE(!alone || found[i]->place.triangle == alone->triangle);
    }
  }
  EXPECT_GT(work_done[GiveUp::kGridWalk], 0);
}

TEST(Locate, LetsThreadsRaceToBuildTheFallback) {
  const Ring ring = comb(40'000);
  const Mesh mesh({{ring}});
  std::atomic<int> found = 0;
  std::vector<std::thread> threads(4);
  for (std::thread& thread : threads) {
    thread = std::thread([&] {
      for (int x = 0; x < 40'000; x += 2) found += finds(mesh, {x + 0.5, 20'000}) ? 1 : 0;
    });
  }
  for (std::thread& thread : threads) thread.join();
  EXPECT_EQ(found, 4 * 10'000);
}

// Walks nearly always succeed on small meshes, so the tree is tested directly.
TEST(IntervalTree, FindsPointsOnNodesAndEdgesAndBetween) {
  for (int seed = 0; seed < 100; ++seed) {
    std::mt19937 random(seed);
    const int side = 4 + seed % 20;
    std::vector<Polygon> polygons{{rectangle(0, 0, side, side)}, {Ring(3 + seed % 30)}};
    for (Point& p : polygons.back().outer) {
      p = {static_cast<double>(random() % side), static_cast<double>(random() % side)};
    }
    const Triangulation mesh = overlay(polygons).triangulation;
    const IntervalTree tree(mesh);
    std::vector<Point> probes(mesh.points.begin(), mesh.points.end() - Triangulation::kCorners);
    for (int i = 0; i <= 2 * side; ++i) {
      for (int j = 0; j <= 2 * side; ++j) probes.push_back({i / 2.0, j / 2.0});
    }
    for (const Point p : probes) {
      Walker still{tree.find(p), 0};
      ASSERT_TRUE(still.walk(mesh, p)) << "seed " << seed << " at " << p.x << ", " << p.y;
    }
  }
}

}  // namespace
}  // namespace nearway
