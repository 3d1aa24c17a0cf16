#include "api/locality.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "api/domain_impl.h"
#include "geometry/lonlat.h"
#include "mesh/overlay.h"
#include "mesh/sphere/strip.h"

namespace nearway {
namespace {

struct Cap {
  Point centre;
  double radius = 0;

  [[nodiscard]] double reach(Point point) const { return great_circle_distance(centre, point); }

  [[nodiscard]] Extent extent() const {
    const double angle = radius / kEarthRadius;
    const double south = centre.y - angle / kDegree;
    const double north = centre.y + angle / kDegree;
    if (south <= -90 || north >= 90)
      return {{-180, std::max(south, -90.0)}, {180, std::min(north, 90.0)}};
    const double half = std::asin(std::sin(angle) / std::cos(centre.y * kDegree)) / kDegree;
    return {{centre.x - half, south}, {centre.x + half, north}};
  }
};

Cap cap_round(std::span<const Point> points) {
  std::vector<Vector3> vectors(points.size());
  std::ranges::transform(points, vectors.begin(), unit_vector);
  const Gnomonic about(vectors);
  return {about.unproject({}), about.radius() * kDegree * kEarthRadius};
}

bool reaches_rim(const Atlas& atlas, ComponentId id, const Cap& cap) {
  return std::ranges::any_of(atlas.components()[id]->points, [&](Point vertex) {
    return cap.reach(atlas.restored(vertex, id)) > 0.999 * cap.radius;
  });
}

// A part that stops short of the rim is whole. Two that reach it might be joined beyond. In one,
// let each point be s from the centre, and d by sea from the most central point. The way between
// two points is at most d + d' long, and one that leaves the cap is at least (r - s) + (r - s').
// So it is enough that s + d < r for each.
bool suffices(const Domain& domain, std::span<const Point> points, std::span<const Point> nearest,
              const Cap& cap) {
  // Room for the rounding in `nearest_point`, and for `EdgeWatch` to see nothing near the edge.
  constexpr double kSlack = 1.05;
  const Atlas& atlas = domain.impl().atlas();
  std::map<ComponentId, std::vector<Point>> by_part;
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (cap.reach(points[i]) + kSlack * great_circle_distance(points[i], nearest[i]) >= cap.radius)
      return false;
    by_part[atlas.locate(nearest[i]).value().component].push_back(nearest[i]);
  }
  std::erase_if(by_part, [&](const auto& part) { return !reaches_rim(atlas, part.first, cap); });
  if (by_part.size() != 1) return by_part.empty();

  const std::vector<Point>& ends = by_part.begin()->second;
  const Point central = std::ranges::min(ends, {}, [&](Point end) { return cap.reach(end); });
  const std::vector<double> ways = domain.distance_matrix({&central, 1}, ends, {.threads = 1});
  return std::ranges::equal(ends, ways, [&](Point end, double way) {
    return cap.reach(end) + kSlack * way < cap.radius;
  });
}

}  // namespace

std::shared_ptr<const Domain::Impl> local_domain(const std::vector<Polygon>& polygons,
                                                 const DomainOptions& options) {
  constexpr double kLeastMargin = 50e3;
  constexpr double kWidest = 6400e3;  // A quarter of the Earth lies within about this radius.
  // The area of a hole, or of a part, is not known from a piece of it.
  if (!options.lonlat || options.extent || !options.clip.empty() || options.fill_holes != 0 ||
      options.parts != 0 || !spans_world(bounds(polygons)))
    return nullptr;
  std::vector<Point> points;
  std::ranges::copy_if(options.around, std::back_inserter(points), is_finite);
  if (points.empty() || std::ranges::any_of(points, [](Point p) { return std::abs(p.y) > 90; }))
    return nullptr;

  std::size_t vertices = 0;
  for_each_ring(polygons, [&](RingName, const Ring& ring) { vertices += ring.size(); });
  if (points.size() > vertices) return nullptr;

  // A narrow cap costs little but a pass over the world's vertices, so those grow faster.
  const auto grown = [](double radius) { return (radius < kWidest / 8 ? 4 : 2) * radius; };
  Cap cap = cap_round(points);
  for (cap.radius = 3 * cap.radius + kLeastMargin; cap.radius < kWidest;
       cap.radius = grown(cap.radius)) {
    DomainOptions local = options;
    local.extent = cap.extent();
    try {
      const auto impl = std::make_shared<Domain::Impl>(polygons, local);
      const Domain domain(impl);
      std::vector<Point> nearest;
      for (const Point point : points) nearest.push_back(domain.nearest_point(point));
      if (!suffices(domain, points, nearest, cap)) continue;
      points.insert(points.end(), nearest.begin(), nearest.end());
      impl->promised.emplace(std::move(points));
      return impl;
    } catch (const NoArea&) {
      continue;  // The points are far inland.
    }
  }
  return nullptr;
}

}  // namespace nearway
