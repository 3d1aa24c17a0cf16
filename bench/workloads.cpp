#include "workloads.h"

#include <algorithm>
#include <cmath>

#include "geometry/lonlat.h"
#include "io/domain_file.h"
#include "support/exact.h"
#include "support/random.h"
#include "support/shapes.h"

namespace nearway::bench {
namespace {

using testing::Bounds;
using testing::Random;

const Domain& britain() {
  static const Domain domain(
      io::read_domain(NEARWAY_SOURCE_DIR "/examples/data/britain.fgb").polygons);
  return domain;
}

Ring coast() { return britain().outline().front().outer; }

Point point_in(const Bounds& box, Random& random) {
  return {random.uniform(box.low.x, box.high.x), random.uniform(box.low.y, box.high.y)};
}

Point point_about(Point centre, double radius, double angle) {
  return {centre.x + radius * std::cos(angle), centre.y + radius * std::sin(angle)};
}

/// The first `count` results of `draw` that lie in the domain and pass `keep`.
std::vector<Point> sample(const Domain& domain, std::size_t count, auto draw, auto keep) {
  std::vector<Point> points;
  while (points.size() < count) {
    const Point point = draw();
    if (domain.contains(point) && keep(point)) points.push_back(point);
  }
  return points;
}

std::vector<Point> sample(const Domain& domain, std::size_t count, auto draw) {
  return sample(domain, count, draw, [](Point) { return true; });
}

std::vector<Point> anywhere_in_britain(std::size_t count, Random& random) {
  const Bounds box = Bounds::of(coast());
  return sample(britain(), count, [&] { return point_in(box, random); });
}

/// The box also cuts off scraps of other coasts. The path to one of those leaves the box.
std::vector<Point> in_wales(std::size_t count, Random& random) {
  constexpr Bounds kBox{{150e3, 160e3}, {330e3, 400e3}};
  constexpr Point kMiddle{290e3, 270e3};
  const auto in_box = [&](Point point) { return kBox.meets({point, point}); };
  return sample(
      britain(), count, [&] { return point_in(kBox, random); },
      [&](Point point) { return std::ranges::all_of(britain().path(kMiddle, point), in_box); });
}

}  // namespace

Workload spread(std::size_t queries) {
  Random random(1);
  return {britain(), anywhere_in_britain(100'000, random), anywhere_in_britain(queries, random)};
}

Workload coastal(std::size_t queries) {
  Random random(2);
  const Ring vertices = coast();
  const auto draw = [&] {
    // Box and Muller's normal distribution.
    const double radius = 300 * std::sqrt(-2 * std::log(1 - random.uniform(0, 1)));
    const double angle = random.uniform(0, 360) * kDegree;
    return point_about(random.pick(vertices), radius, angle);
  };
  return {britain(), sample(britain(), 1000, draw), sample(britain(), queries, draw)};
}

Workload range(std::size_t sites, std::size_t queries) {
  Random random(3);
  return {britain(), in_wales(sites, random), anywhere_in_britain(queries, random),
          in_wales(queries, random)};
}

Workload spiral(int vertices, std::size_t queries) {
  constexpr double kTurns = 4;
  constexpr double kEnd = 0.25;
  Random random(4);
  const Domain domain(testing::smooth_spiral(vertices, kTurns));
  // Clear of the walls, so that the points are the same for any number of vertices.
  const auto along = [&](double from, double to, std::size_t count) {
    return sample(domain, count, [&] {
      const double turns = random.uniform(from, to);
      return testing::smooth_spiral_point(turns, random.uniform(0.01, 0.99));
    });
  };
  return {domain, along(0, kEnd, 1000), along(kEnd, kTurns, queries), along(0, kEnd, queries)};
}

Workload arc(ArcPlace place, std::size_t sites, std::size_t queries) {
  // The door is at x = 0 and the thin wall at x = -35.
  const Domain domain(Ring{{-100, -100},
                           {-35.1, -100},
                           {-35.1, 80},
                           {-35, 80},
                           {-35, -100},
                           {0, -100},
                           {0, -40},
                           {1, -40},
                           {1, -100},
                           {100, -100},
                           {100, 100},
                           {1, 100},
                           {1, 40},
                           {0, 40},
                           {0, 100},
                           {-100, 100}});
  constexpr Point kCentre{-30, 0};
  constexpr Bounds kBehindWall{{-37, -10}, {-35.1, 10}};
  const double radius = place == ArcPlace::kSameRoom ? 25 : 80;

  Random random(5);
  const auto on_arc = [&] {
    return point_about(kCentre, radius, random.uniform(-45, 45) * kDegree);
  };
  const auto at_centre = [&] {
    const double offset = random.uniform(0, 1e-3);
    return point_about(kCentre, offset, random.uniform(0, 360) * kDegree);
  };
  Workload workload{domain, sample(domain, sites, on_arc), sample(domain, queries, at_centre)};
  for (std::size_t i = 0; i < sites; ++i) workload.sites.push_back(point_in(kBehindWall, random));
  return workload;
}

}  // namespace nearway::bench
