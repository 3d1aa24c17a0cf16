// Lengths on WGS84: single geodesics, and every call that measures a route.
#include <algorithm>
#include <array>
#include <cmath>

#include "api/degrees.h"
#include "api/samples.h"
#include "geometry/geodesic.h"
#include "nearway/analogs.h"
#include "nearway/cells.h"
#include "nearway/legs.h"
#include "nearway/offline_index.h"
#include "nearway/shape_index.h"
#include "support/seeds.h"

namespace nearway::testing {
namespace {

Domain open_water() {
  return Domain(std::vector<Polygon>{}, {.lonlat = true, .barrier = true, .ellipsoid = true});
}

TEST(Ellipsoid, GivesKnownLengthsInOpenWater) {
  struct Known {
    Point from;
    Point to;
    double length;  // By GeographicLib.
  };
  const Domain sea = open_water();
  for (const auto& [from, to, length] : {Known{{0, 0}, {1, 0}, 111319.49079},
                                         {{0, 0}, {0, 1}, 110574.38856},
                                         {{0, 0}, {179.5, 0}, 19980861.90889},
                                         {{0, 0}, {180, 0}, 20003931.45863},
                                         {{0, 0}, {179.7, 0.3}, 19965251.40856},
                                         {{10, 30}, {-170.1, -29.9}, 19992090.30233},
                                         {{20, -90}, {50, 90}, 20003931.45863},
                                         {{30, 89.9}, {-140, 89.95}, 16697.43822},
                                         {{-74, 40.6}, {103.9, 1.4}, 15348144.71118},
                                         {{5, 60}, {5.00000001, 60}, 0.00056},
                                         {{0, 1e-9}, {170, -1e-9}, 18924313.43486},
                                         {{179, -20}, {-179, -45}, 2778715.28314}}) {
    EXPECT_NEAR(sea.distance(from, to).value(), length, 1e-4) << from.x << " " << to.x;
    EXPECT_NEAR(sea.distance(to, from).value(), length, 1e-4) << from.x << " " << to.x;
    EXPECT_EQ(sea.straight_distance(from, to), sea.distance(from, to));
  }
  EXPECT_EQ(sea.distance({180, 3}, {-180, 3}), 0);
  EXPECT_EQ(sea.distance({10, 90}, {70, 90}), 0);
}

/// Follows a geodesic by its differential equations, with the classical Runge-Kutta method.
Point end_of_geodesic(Point from, Course course) {
  constexpr double kEccentricitySquared = 6.69437999014132e-3;
  constexpr int kSteps = 2000;
  using State = std::array<double, 3>;  // Longitude, latitude and bearing.
  const auto slope = [](const State& at) {
    const double w = 1 - kEccentricitySquared * std::pow(std::sin(at[1]), 2);
    const double across = 6378137 / std::sqrt(w);
    const double east = std::sin(at[2]) / (across * std::cos(at[1]));
    return State{east, std::cos(at[2]) * w / (across * (1 - kEccentricitySquared)),
                 east * std::sin(at[1])};
  };
  const auto moved = [](State at, const State& way, double by) {
    for (std::size_t i = 0; i < at.size(); ++i) at[i] += by * way[i];
    return at;
  };
  const double step = course.length / kSteps;
  State at{from.x / kRadian, from.y / kRadian, course.bearing};
  for (int i = 0; i < kSteps; ++i) {
    const State a = slope(at);
    const State b = slope(moved(at, a, step / 2));
    const State c = slope(moved(at, b, step / 2));
    const State d = slope(moved(at, c, step));
    at = moved(moved(moved(moved(at, a, step / 6), b, step / 3), c, step / 3), d, step / 6);
  }
  return {at[0] * kRadian, at[1] * kRadian};
}

TEST(Ellipsoid, CoursesLeadToTheirEnds) {
  for_each_seed(400, [](std::uint64_t seed) -> std::size_t {
    Random random(seed);
    const Point from{random.uniform(-180, 180), random.uniform(-70, 70)};
    const double spread = random.pick(std::array{1e-4, 0.5, 15.0});
    const Point near = seed % 2 == 0 ? from : Point{from.x + 180, -from.y};
    const Point to{near.x + random.uniform(-spread, spread),
                   near.y + random.uniform(-spread, spread)};
    const Course course = geodesic_course(from, to);
    const double on_sphere = great_circle_distance(from, to);
    EXPECT_TRUE(on_sphere < kSphereOverEllipsoid * course.length &&
                course.length < 1.0045 * on_sphere);
    // The equations are singular at the poles.
    if (std::abs(std::sin(course.bearing)) * std::cos(from.y / kRadian) < 0.2) return 0;
    EXPECT_LT(great_circle_distance(end_of_geodesic(from, course), to), 1e-3);
    return 1;
  });
}

/// A random sea, with a hole or none, on the sphere and on the ellipsoid.
struct TwoMeasures {
  explicit TwoMeasures(std::uint64_t seed)
      : random(seed),
        polygons{with_islands(random, random_polygon(random, 40), seed % 2 == 0 ? 0 : 5, false)},
        sphere(polygons, {.lonlat = true}),
        ellipsoid(polygons, {.lonlat = true, .ellipsoid = true}) {
    while (points.size() < 24) {
      const Point point{random.uniform(-60, 60), random.uniform(-60, 60)};
      if (sphere.contains(point)) points.push_back(point);
    }
  }

  /// The sphere's route, stretch by stretch.
  [[nodiscard]] double length(Point from, Point to) const {
    const std::vector<Point> path = sphere.path(from, to);
    double sum = 0;
    for (std::size_t i = 1; i < path.size(); ++i)
      sum += geodesic_course(path[i - 1], path[i]).length;
    return sum;
  }

  /// The sphere's `k` nearest sites, by their lengths on the ellipsoid.
  [[nodiscard]] std::vector<double> nearest(Point query, Wanted wanted) const {
    std::vector<double> lengths;
    for (const Neighbor found : Index(sphere, sites()).query(query, {wanted.k})) {
      const double own = length(query, points[found.site]);
      if (own <= wanted.max_distance) lengths.push_back(own);
    }
    std::ranges::sort(lengths);
    return lengths;
  }

  [[nodiscard]] std::span<const Point> sites() const { return std::span(points).first(12); }
  [[nodiscard]] std::span<const Point> queries() const { return std::span(points).last(12); }

  Random random;
  std::vector<Polygon> polygons;
  Domain sphere;
  Domain ellipsoid;
  std::vector<Point> points;
};

TEST(Ellipsoid, MeasuresPairsMatricesAndLegsByTheirStretches) {
  for_each_seed(8, [](std::uint64_t seed) {
    const TwoMeasures sea(seed);
    const auto from = sea.sites();
    const auto to = sea.queries();
    const std::vector<double> pairs = sea.ellipsoid.distances(from, to);
    const std::vector<double> matrix = sea.ellipsoid.distance_matrix(from, to);
    const std::vector<double> square = sea.ellipsoid.distance_matrix(from, from);
    std::vector<Fix> fixes;
    for (const Point point : from) fixes.push_back({point});
    const std::vector<Leg> legs = find_legs(sea.ellipsoid, fixes).legs;
    for (std::size_t i = 1; i < from.size(); ++i) {
      EXPECT_NEAR(pairs[i], sea.length(from[i], to[i]), 1e-6);
      EXPECT_NEAR(matrix[i * to.size() + 1], sea.length(from[i], to[1]), 1e-6);
      EXPECT_NEAR(square[i * from.size()], sea.length(from[i], from[0]), 1e-6);
      EXPECT_EQ(square[i * from.size()], square[i]);
      EXPECT_NEAR(legs[i - 1].distance, sea.length(from[i - 1], from[i]), 1e-6);
      EXPECT_NEAR(legs[i - 1].straight_distance, geodesic_course(from[i - 1], from[i]).length,
                  1e-6);
    }
    return from.size();
  });
}

TEST(Ellipsoid, MeasuresWhatEverySearchFindsAndHoldsItToTheLimit) {
  for_each_seed(12, [](std::uint64_t seed) {
    TwoMeasures sea(seed);
    const auto sites = sea.sites();
    const auto queries = sea.queries();
    // Just within or beyond the reach of a site, where the sphere would often say otherwise.
    const Wanted wanted{
        sea.random.pick(std::array<std::size_t, 3>{1, 3, 12}),
        sea.nearest(queries[0], {})[0] * sea.random.pick(std::array{0.9999, 1.0001, 3.0})};
    const std::vector<double> zeros(sites.size());
    const std::vector<double> ones(sites.size(), 1);
    std::vector<Shapes> dots;
    for (const Point site : sites) dots.push_back({.lines = {{site, site}}});
    const Index index(sea.ellipsoid, sites);
    const OfflineIndex offline(sea.ellipsoid, sites, zeros, ones);
    const Answers online_answers = index.query(queries, wanted);
    const Answers offline_answers = offline.query(queries, zeros, wanted);
    const auto approaches = ShapeIndex(sea.ellipsoid, dots).query(queries, wanted);
    const std::vector<Analog> analogs =
        find_analogs(sea.ellipsoid, queries, sites, {{zeros, zeros, 1}},
                     {.max_distance = wanted.max_distance, .k = wanted.k});
    for (std::size_t i = 0; i < queries.size(); ++i) {
      const auto expect_right = [&](const auto& found) {
        std::vector<double> lengths;
        for (const auto& site : found) {
          if (std::isfinite(site.distance)) lengths.push_back(site.distance);
        }
        EXPECT_THAT(lengths, ::testing::Pointwise(::testing::DoubleNear(1e-4),
                                                  sea.nearest(queries[i], wanted)));
      };
      expect_right(online_answers[i]);
      expect_right(offline_answers[i]);
      expect_right(index.query(queries[i], wanted));
      expect_right(offline.query(queries[i], 0, wanted));
      expect_right(approaches[i]);
      expect_right(std::span(analogs).subspan(i * wanted.k, wanted.k));
    }
    return queries.size();
  });
}

TEST(Ellipsoid, LeavesCellsOnTheSphere) {
  const TwoMeasures sea(1);
  const auto area = [&](const Domain& domain) {
    return find_cells(Index(domain, sea.sites()), {.within = 5e5, .tolerance = 100}).cells[0].area;
  };
  EXPECT_EQ(area(sea.ellipsoid), area(sea.sphere));
}

TEST(Ellipsoid, TellsOutsideFromUnreachable) {
  const Domain ponds(std::vector<Polygon>{{box(0, 0, 1, 1)}, {box(2, 0, 3, 1)}},
                     {.lonlat = true, .ellipsoid = true});
  EXPECT_EQ(ponds.distance({0, 0}, {3, 0}), INFINITY);
  EXPECT_EQ(ponds.distance({0, 0}, {5, 0}), std::nullopt);
  EXPECT_THAT([] { Domain(box(0, 0, 1, 1), {.ellipsoid = true}); },
              refuses("longitude and latitude"));
}

}  // namespace
}  // namespace nearway::testing
