// Local work on a map of the world gives what the whole would.
#include <cmath>

#include "api/degrees.h"
#include "api/samples.h"
#include "support/random.h"

namespace nearway::testing {
namespace {

/// Islands of all sizes round a point, long and thin, and one far off that makes it a world.
std::vector<Polygon> archipelago(Random& random, Point centre) {
  std::vector<Polygon> land{{box(-179, -89, 179, -88)}};
  for (int i = 0; i < 30; ++i) {
    const double size = std::exp(random.uniform(-3, 2));
    const auto near = [&](Point from, double reach) {
      return Point{from.x + random.uniform(-reach, reach),
                   std::min(from.y + random.uniform(-reach, reach), 89.9)};
    };
    const Point tip = near(centre, size);
    land.push_back({{tip, near(tip, size / 8), near(tip, size)}});
  }
  return land;
}

TEST(Locality, GivesTheDistancesOfTheWholeGlobe) {
  int local = 0;
  int grown = 0;
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    Random random(seed);
    const Point centre{random.pick(std::vector{0.0, 179.9, 77.0}),
                       random.pick(std::vector{0.0, 50.0, 89.0})};
    const std::vector<Polygon> land = archipelago(random, centre);
    const Domain whole(land,
                       {.lonlat = true, .barrier = true, .extent = Extent{{-180, -90}, {180, 90}}});
    std::vector<Point> points(4);
    for (Point& point : points)
      point = {centre.x + random.uniform(-0.2, 0.2), centre.y + random.uniform(-0.2, 0.2)};
    const Domain part(land,
                      {.lonlat = true, .barrier = true, .around = points, .only_around = true});
    const double height = part.info().extent.value().max.y - part.info().extent.value().min.y;
    local += height < 60 ? 1 : 0;
    grown += height > 5 ? 1 : 0;

    SCOPED_TRACE(seed);
    EXPECT_EQ(part.contains_each(points), whole.contains_each(points));
    std::vector<Point> moved = points;
    std::ignore = part.snap(moved, INFINITY);
    std::ignore = whole.snap(points, INFINITY);
    const std::vector<double> found = part.distance_matrix(moved, moved);
    const std::vector<double> right = whole.distance_matrix(points, points);
    for (std::size_t i = 0; i < right.size(); ++i) {
      // An edge that the extent cuts is split into arcs at other points.
      ASSERT_TRUE(found[i] == right[i] || std::abs(found[i] - right[i]) < 5) << i;
    }
  }
  EXPECT_GT(local, 30);
  EXPECT_GT(grown, 3);
}

TEST(Locality, ServesASeaThousandsOfKilometresWide) {
  int local = 0;
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    Random random(seed);
    const Point centre{random.pick(std::vector{0.0, 179.9}), random.pick(std::vector{0.0, 60.0})};
    // Walls of up to 40 degrees, so that some ways round them leave the first cap.
    std::vector<Polygon> land{{box(-179, -89, 179, -88)}};
    std::vector<Point> points;
    for (int i = 0; i < 6; ++i) {
      const double x = centre.x + 3 * i - 8;
      land.push_back(
          {box(x, centre.y - random.uniform(1, 20), x + 0.1, centre.y + random.uniform(1, 20))});
      points.push_back({x + random.uniform(1, 2), centre.y + random.uniform(-8, 8)});
    }
    const Domain whole(land, {.lonlat = true, .barrier = true});
    const Domain part(land,
                      {.lonlat = true, .barrier = true, .around = points, .only_around = true});
    local += part.contains({centre.x - 180, -centre.y}) ? 0 : 1;
    const std::vector<double> found = part.distance_matrix(points, points);
    const std::vector<double> right = whole.distance_matrix(points, points);
    for (std::size_t i = 0; i < right.size(); ++i) ASSERT_NEAR(found[i], right[i], 5) << seed;
  }
  EXPECT_GT(local, 10);
}

TEST(Locality, TakesInTheWayRoundALongIsthmus) {
  const std::vector<Polygon> land{{box(-179, -89, 179, -88)}, {box(0, -40, 0.1, 50)}};
  const std::vector<Point> ends{{0, 0}, {0.1, 0}};
  const Domain sea(land, {.lonlat = true, .barrier = true, .around = ends, .only_around = true});
  EXPECT_NEAR(sea.distance(ends[0], ends[1]).value_or(0) / kMetresPerDegree, 80.08, 0.01);
}

}  // namespace
}  // namespace nearway::testing
