#include <gmock/gmock.h>

#include <cmath>
#include <numeric>

#include "simple/paths/balanced_splits.h"
#include "simple/paths/prepared.h"
#include "support/scene.h"
#include "support/seeds.h"

namespace nearway::testing {
namespace {

double length_of(const std::vector<Point>& line) {
  double length = 0;
  for (std::size_t i = 1; i < line.size(); ++i) length += Plane::distance(line[i - 1], line[i]);
  return length;
}

TEST(BalancedSplits, KeepsEveryNodeAndHalvesEvenly) {
  Random random(1);
  std::vector<std::uint32_t> parents = {kNoParent};
  for (std::vector<std::uint32_t> free_slots = {0, 0}; parents.size() < 1000;) {
    std::swap(free_slots[random.index(free_slots.size())], free_slots.back());
    parents.push_back(free_slots.back());
    free_slots.back() = parents.size() - 1;
    free_slots.push_back(parents.size() - 1);
  }
  const std::vector<Split> splits = balanced_splits(parents, std::array{0U});

  std::vector<int> sizes(splits.size(), 1);
  std::vector<std::uint32_t> leaves;
  for (std::size_t i = splits.size(); i-- > 0;) {
    const auto [node, halves] = splits[i];
    if (halves == 0) {
      leaves.push_back(node);
    } else {
      sizes[i] = sizes[halves] + sizes[halves + 1];
      EXPECT_LE(3 * std::max(sizes[halves], sizes[halves + 1]), 2 * sizes[i] + 1);
    }
  }
  std::vector<std::uint32_t> all(parents.size());
  std::iota(all.begin(), all.end(), 0);
  std::ranges::sort(leaves);
  EXPECT_EQ(leaves, all);
}

TEST(Path, ListsEachCornerOnceAndMatchesTheReference) {
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    Scene scene(seed);
    SCOPED_TRACE(scene.name());
    const Prepared prepared(scene.outline(), 1U << seed % 9);
    const std::vector<Point> points = scene.points(Scatter::kMixed, 200);
    for (std::size_t i = 1; i < points.size(); ++i) {
      const Place from = prepared.place(points[i - 1]);
      const Place to = prepared.place(points[i]);
      const double expected = scene.reference().distance(from.point, to.point).value();
      const double tolerance = scene.reference().tolerance(expected);
      ASSERT_NEAR(prepared.polygon.distance(from, to), expected, tolerance);

      const std::vector<Point> line = prepared.polygon.path(from, to).vertices();
      ASSERT_EQ(line.front(), from.point);
      ASSERT_EQ(line.back(), to.point);
      ASSERT_NEAR(length_of(line), expected, tolerance);
      ASSERT_TRUE(line.size() == 2 || std::ranges::adjacent_find(line) == line.end());
    }
  }
}

/// The apex, and then each chain's corners, with their distances from the source.
std::vector<Anchor> pieces_of(const Funnel& funnel) {
  std::vector<Anchor> pieces{funnel.apex};
  for (int i = -funnel.chains[kRight].size(); i <= funnel.chains[kLeft].size(); ++i)
    pieces.push_back(numbered_piece(funnel, i));
  return pieces;
}

// One cluster has a tree for every portal, and needs no hourglass.
TEST(Hourglass, GivesTheFunnelsOfAWholeTreeCornerForCorner) {
  for_each_scene(300, [](Scene& scene) {
    const Prepared whole(scene.outline(), PathTrees::kMostTriangles);
    const Component& component = whole.polygon.component();
    const SimplePolygon<Plane> divided(component, with_clusters_of(1U << scene.random().index(6)));
    std::vector<Place> places;
    for (const Point point : scene.points(Scatter::kMixed, 100))
      places.push_back(whole.place(point));
    for (std::uint32_t i = 0; i < component.triangles.size(); ++i) {
      for (const VertexId vertex : component.triangles[TriangleId{i}].vertices)
        places.push_back({component.points[vertex], TriangleId{i}});
    }
    const Decomposition& decomposition = divided.decomposition();
    for (const Place place : places) {
      const Subpolygon* subpolygon = &decomposition[Decomposition::kWhole];
      for (int level = 0; !subpolygon->is_triangle() && !::testing::Test::HasFailure(); ++level) {
        const std::vector<Anchor> expected = pieces_of(whole.polygon.funnel(level, place));
        const std::vector<Anchor> found = pieces_of(divided.funnel(level, place));
        EXPECT_TRUE(std::ranges::equal(found, expected,
                                       [&](const Anchor& a, const Anchor& b) {
                                         return a.point == b.point &&
                                                std::abs(a.offset - b.offset) <=
                                                    scene.reference().tolerance(b.offset);
                                       }))
            << "level " << level << " from " << place.point.x << ", " << place.point.y;
        subpolygon = &decomposition[subpolygon->half(decomposition.half_of(place.triangle, level))];
      }
    }
    return places.size();
  });
}

TEST(Path, GivesAnyVertexOfAPathThatWindsThroughHalfThePolygon) {
  const Ring outline = smooth_spiral(20000, 4);
  const Prepared prepared(outline);
  const Place from = prepared.place(smooth_spiral_point(0.01, 0.5));
  const Place to = prepared.place(smooth_spiral_point(3.99, 0.5));
  const Path path = prepared.polygon.path(from, to);
  ASSERT_GT(path.size(), 9000);

  // It hugs the inner wall, so its corners are consecutive vertices of the outline.
  const auto position = [&](Point corner) {
    return std::ranges::find(outline, corner) - outline.begin();
  };
  for (std::size_t i = 1; i + 1 < path.size(); i += 97) {
    EXPECT_EQ(std::abs(position(path[i]) - position(path[1])), i - 1);
  }
  const double distance = prepared.polygon.distance(from, to);
  EXPECT_NEAR(length_of(path.vertices()), distance, 1e-12 * distance);
}

}  // namespace
}  // namespace nearway::testing
