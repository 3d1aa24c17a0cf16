// The triangulation that rings are drawn on, against the definition of a constrained Delaunay one.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <random>
#include <set>
#include <utility>

#include "geometry/predicates.h"
#include "mesh/overlay.h"

namespace nearway {
namespace {

/// Rings through random points of a small grid, so that many are in line or on one circle.
std::vector<Polygon> tangle(std::mt19937& random, int side, int corners) {
  std::vector<Polygon> polygons(1 + random() % 4);
  for (Polygon& polygon : polygons) {
    polygon.outer.resize(1 + random() % corners);
    for (Point& p : polygon.outer)
      p = {static_cast<double>(random() % side), static_cast<double>(random() % side)};
  }
  polygons.push_back({{{0, 0}, {1, 0}, {0, 1}}});
  return polygons;
}

void expect_constrained_delaunay(const Overlay& drawn) {
  std::set<std::pair<NodeId, NodeId>> steps;
  for (const auto& [name, nodes] : drawn.loops) {
    for (std::size_t i = 0; i < nodes.size() && nodes.size() > 1; ++i)
      steps.insert(std::minmax(nodes[i], nodes[(i + 1) % nodes.size()]));
  }
  const Triangulation& mesh = drawn.triangulation;
  ASSERT_EQ(mesh.faces.size(), 2 * mesh.points.size() - 6);
  std::size_t drawn_sides = 0;
  for (std::uint32_t i = 0; i < 3 * mesh.faces.size(); ++i) {
    const SideId edge = side_id(FaceId{i / 3}, i % 3);
    const Point a = mesh.points[mesh.from(edge)];
    const Point b = mesh.points[mesh.to(edge)];
    const Point c = mesh.points[mesh.to(next(edge))];
    ASSERT_GT(orientation(a, b, c), 0);
    if (mesh.twin(edge) == kNo<SideId>) continue;
    ASSERT_EQ(mesh.twin(mesh.twin(edge)), edge);
    ASSERT_EQ(drawn.is_drawn(edge), steps.contains(std::minmax(mesh.from(edge), mesh.to(edge))));
    drawn_sides += drawn.is_drawn(edge) ? 1 : 0;
    ASSERT_TRUE(drawn.is_drawn(edge) ||
                in_circle(a, b, c, mesh.points[mesh.to(next(mesh.twin(edge)))]) <= 0);
  }
  ASSERT_EQ(drawn_sides, 2 * steps.size());
}

/// Each triangle as its corners, in an order that does not depend on any id.
std::set<std::set<std::pair<double, double>>> triangles_of(const std::vector<Polygon>& polygons) {
  const Triangulation mesh = overlay(polygons).triangulation;
  std::set<std::set<std::pair<double, double>>> triangles;
  for (const Face& face : mesh.faces) {
    std::set<std::pair<double, double>> corners;
    for (const NodeId node : face.nodes) corners.emplace(mesh.points[node].x, mesh.points[node].y);
    triangles.insert(corners);
  }
  return triangles;
}

TEST(Delaunay, DrawsEachStepOfEachRingAndNoOtherEdgeIsFlippable) {
  for (int seed = 0; seed < 400; ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    ASSERT_NO_FATAL_FAILURE(
        expect_constrained_delaunay(overlay(tangle(random, 3 + seed % 20, 12))));
  }
}

TEST(Delaunay, ForcesLongEdgesThroughThousandsOfPoints) {
  std::mt19937 random(1);
  std::vector<Polygon> polygons = tangle(random, 100, 12);
  for (int i = 0; i < 5000; ++i) polygons.push_back(tangle(random, 100, 1).front());
  polygons.push_back({{{-1, 49.5}, {100, 50.5}, {1e7, 1e7}}});
  expect_constrained_delaunay(overlay(polygons));
}

TEST(Delaunay, BreaksTiesAlikeInAnyOrder) {
  std::vector<Polygon> points;
  for (double x = 0; x < 12; ++x) {
    for (double y = 0; y < 12; ++y) {
      if (std::fmod(x * y, 5) != 1) points.push_back({{{x, y}}});
    }
  }
  const auto expected = triangles_of(points);
  std::mt19937 random(1);
  for (int turn = 0; turn < 20; ++turn) {
    std::ranges::shuffle(points, random);
    ASSERT_EQ(triangles_of(points), expected);
  }
}

}  // namespace
}  // namespace nearway
