#include "workloads.h"

#include <algorithm>
#include <cmath>

#include "api/domain_impl.h"
#include "geometry/lonlat.h"
#include "io/gis/domain_file.h"
#include "support/exact.h"
#include "support/random.h"
#include "support/shapes.h"
#include "support/shared_data.h"

namespace nearway::bench {
namespace {

using testing::Bounds;
using testing::Random;

const Domain& britain() {
  static const Domain domain(io::read_domain(coast_file("britain")).polygons);
  return domain;
}

const Domain& aegean() {
  static const Domain domain(io::read_domain(coast_file("aegean")).polygons);
  return domain;
}

std::vector<Point> vertices_of(const Domain& domain) {
  const Polygon polygon = domain.outline().front();
  std::vector<Point> vertices = polygon.outer;
  for (const Ring& hole : polygon.holes) vertices.insert(vertices.end(), hole.begin(), hole.end());
  return vertices;
}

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

std::vector<Point> anywhere_in(const Domain& domain, std::size_t count, Random& random) {
  const Bounds box = Bounds::of(vertices_of(domain));
  return sample(domain, count, [&] { return point_in(box, random); });
}

/// A box also cuts off scraps of other coasts.
std::vector<Point> in_largest_piece(const Domain& domain, Extent box, std::size_t count,
                                    Random& random) {
  const std::vector<Polygon> pieces = Domain(domain.outline(), {.extent = box}).outline();
  const Domain largest(std::vector{*std::ranges::max_element(
      pieces, {}, [](const Polygon& p) { return signed_area(p.outer); })});
  return sample(
      domain, count,
      [&] {
        return point_in({box.min, box.max}, random);
      },
      [&](Point point) { return largest.contains(point); });
}

Workload along_coasts(const Domain& domain, std::size_t queries) {
  Random random(2);
  const std::vector<Point> vertices = vertices_of(domain);
  const auto draw = [&] {
    // Box and Muller's normal distribution.
    const double radius = 300 * std::sqrt(-2 * std::log(1 - random.uniform(0, 1)));
    const double angle = random.uniform(0, 360) * kDegree;
    return point_about(random.pick(vertices), radius, angle);
  };
  return {domain, sample(domain, 1000, draw), sample(domain, queries, draw),
          sample(domain, queries, draw)};
}

Workload in_a_range(const Domain& domain, Extent box, std::size_t sites, std::size_t queries) {
  Random random(3);
  return {domain, in_largest_piece(domain, box, sites, random),
          anywhere_in(domain, queries, random), in_largest_piece(domain, box, queries, random)};
}

}  // namespace

std::string shared_file(const std::string& name) {
  const auto shared = testing::shared_data();
  if (!shared) throw MissingData(name);
  return *shared / "data" / name;
}

std::string coast_file(const std::string& name) {
  return name == "britain" ? "examples/data/britain.fgb" : shared_file("coast/" + name + ".fgb");
}

Workload spread(std::size_t queries) {
  Random random(1);
  return {britain(), anywhere_in(britain(), 100'000, random),
          anywhere_in(britain(), queries, random)};
}

Workload north_america(std::size_t queries) {
  Random random(8);
  const Domain domain(io::read_domain(coast_file("north_america")).polygons);
  return {domain, anywhere_in(domain, 100'000, random), anywhere_in(domain, queries, random)};
}

Workload everywhere(std::size_t points) {
  Random random(7);
  return {britain(), anywhere_in(britain(), points, random),
          anywhere_in(britain(), points, random)};
}

Workload coastal(std::size_t queries) { return along_coasts(britain(), queries); }

Workload islands(std::size_t queries) { return along_coasts(aegean(), queries); }

Workload range(std::size_t sites, std::size_t queries) {
  return in_a_range(britain(), {{150e3, 160e3}, {330e3, 400e3}}, sites, queries);
}

Workload gulf(std::size_t queries) {
  return in_a_range(aegean(), {{100e3, 4430e3}, {200e3, 4520e3}}, 100'000, queries);
}

Workload ocean(const std::vector<Polygon>& land, std::size_t queries) {
  Random random(9);
  const Domain domain(land, {.lonlat = true, .barrier = true, .threads = 1});
  const Atlas& atlas = domain.impl().atlas();
  const auto is_at_sea = [&, pacific = atlas.locate({-150, 0}).value().component](Point point) {
    return atlas.locate(point).value().component == pacific;
  };
  std::vector<Point> vertices;
  for (const Polygon& polygon : land)
    vertices.insert(vertices.end(), polygon.outer.begin(), polygon.outer.end());
  const auto near_coast = [&] {
    return point_about(random.pick(vertices), random.uniform(0, 0.02),
                       random.uniform(0, 360) * kDegree);
  };
  const auto anywhere = [&] {
    return Point{random.uniform(-180, 180), std::asin(random.uniform(-1, 1)) / kDegree};
  };
  return {domain, sample(domain, 1000, near_coast, is_at_sea),
          sample(domain, queries, anywhere, is_at_sea)};
}

Domain coarse_world() {
  return Domain(io::read_domain(shared_file("world/ne_110m_land.zip")).polygons,
                {.lonlat = true, .barrier = true});
}

Workload ocean_cells(std::size_t queries) {
  constexpr double kSquareDegrees = 43'000;
  const double side = std::sqrt(kSquareDegrees / static_cast<double>(queries));
  Workload workload{coarse_world(), {}, {}};
  for (double y = side / 2 - 90; y < 90; y += side) {
    for (double x = side / 2 - 180; x < 180; x += side) {
      if (workload.domain.contains({x, y})) workload.queries.push_back({x, y});
    }
  }
  return workload;
}

Domain island_of(Ring shore) {
  return Domain(std::vector<Polygon>{{{{0, 0}, {10, 0}, {10, 10}, {0, 10}}, {std::move(shore)}}});
}

std::vector<Point> scattered(const Domain& domain, std::size_t count) {
  Ring corners;
  for (const Polygon& polygon : domain.outline())
    corners.insert(corners.end(), polygon.outer.begin(), polygon.outer.end());
  Random random(10);
  return sample(domain, count, [&, box = Bounds::of(corners)] { return point_in(box, random); });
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
  Ring outline = testing::two_rooms();
  outline.insert(outline.begin() + 1, {{-35.1, -100}, {-35.1, 80}, {-35, 80}, {-35, -100}});
  const Domain domain(outline);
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
