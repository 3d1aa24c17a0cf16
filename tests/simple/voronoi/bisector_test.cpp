#include "simple/voronoi/bisector.h"

#include <gtest/gtest.h>

#include <numbers>

#include "simple/voronoi/across.h"

namespace nearway::testing {
namespace {

TEST(Bisector, EndsAndVerticesAreEquidistantAndInOrder) {
  int vertices = 0;
  for_random_diagonals(300, [&](const Scene& scene, const Prepared&, const Across& across) {
    const Reference& reference = scene.reference();
    const Diagonal<Plane>& diagonal = across.diagonal();
    const Envelope envelope(diagonal, across.sites());
    const auto sites = envelope.sites();
    for (std::size_t i = 1; i < sites.size(); ++i) {
      const FunnelledSite& right = sites[i % 2 == 0 ? 0 : i - 1];
      const Bisector bisector(diagonal, right.funnel, sites[i].funnel);
      std::vector<Point> points = {bisector.start()};
      for (int v = 0; v < bisector.vertex_count(); ++v) points.push_back(bisector.vertex(v));
      points.push_back(bisector.end().place.point);

      double radius = 0;
      for (const Point point : points) {
        const auto place = reference_place(reference, point);
        if (!place) continue;
        const double from_right = reference.between(reference.place(across.point(right)), *place);
        const double from_left = reference.between(reference.place(across.point(sites[i])), *place);
        ASSERT_NEAR(from_right, from_left, reference.tolerance(from_right));
        ASSERT_GE(from_right, radius - 1e-6 * radius - reference.tolerance(0));
        radius = from_right;
      }
      vertices += bisector.vertex_count();
    }
  });
  EXPECT_GT(vertices, 500 * seed_scale());
}

/// A funnel between two quarter circles that opens downward into a room.
Ring horn(int steps) {
  Ring ring = {{-12, -5}, {12, -5}, {12, 0}};
  for (int i = 0; i <= 2 * steps + 1; ++i) {
    const double side = i <= steps ? 1 : -1;
    const double angle = std::numbers::pi / 2 * (i <= steps ? i : 2 * steps + 1 - i) / steps;
    ring.push_back({side * (10.001 - 10 * std::sin(angle)), 10 - 10 * std::cos(angle)});
  }
  ring.push_back({-12, 0});
  return ring;
}

TEST(Bisector, HasThousandsOfVerticesWithoutStoringThem) {
  const Prepared prepared(horn(4000));
  const std::vector<Point> points = {{11, -1}, {-11.00001, -1}};
  int most = 0;
  for (std::uint32_t i = 1; i < prepared.polygon.decomposition().size(); ++i) {
    const Across across(prepared, SubpolygonId{i}, points);
    const Envelope envelope(across.diagonal(), across.sites());
    if (envelope.sites().size() < 2) continue;
    const Bisector bisector(across.diagonal(), envelope.sites()[0].funnel,
                            envelope.sites()[1].funnel);
    most = std::max(most, bisector.vertex_count());
    double height = 0;
    for (int v = 0; v < bisector.vertex_count(); ++v) {
      const Place vertex = prepared.place(bisector.vertex(v));
      ASSERT_NEAR(prepared.polygon.distance(prepared.place(points[0]), vertex),
                  prepared.polygon.distance(prepared.place(points[1]), vertex), 1e-11);
      ASSERT_GE(across.diagonal().height(vertex.point), height - 1e-9);
      height = across.diagonal().height(vertex.point);
    }
  }
  EXPECT_GT(most, 2000);
}

}  // namespace
}  // namespace nearway::testing
