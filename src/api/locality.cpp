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
// let the points be within s of the centre, and within d by sea of the first. No two are then more
// than 2d apart, and a way between them that leaves the cap is at least 2(r - s) long.
bool suffices(const Domain& domain, std::vector<Point> points, const Cap& cap) {
  // Room for the rounding in `nearest_point`, and for `EdgeWatch` to see nothing near the edge.
  constexpr double kSlack = 1.05;
  const Atlas& atlas = domain.impl().atlas();
  std::map<ComponentId, std::vector<Point>> by_part;
  for (const Point point : points) {
    const Point nearest = domain.nearest_point(point);
    if (cap.reach(point) + kSlack * great_circle_distance(point, nearest) >= cap.radius)
      return false;
    by_part[atlas.locate(nearest).value().component].push_back(nearest);
  }
  std::erase_if(by_part, [&](const auto& part) { return !reaches_rim(atlas, part.first, cap); });
  if (by_part.size() != 1) return by_part.empty();

  points = std::move(by_part.begin()->second);
  double spread = 0;
  for (const Point point : points) spread = std::max(spread, cap.reach(point));
  const std::vector<double> ways =
      domain.distance_matrix(std::span(points).first(1), points, {.threads = 1});
  return spread + kSlack * std::ranges::max(ways) < cap.radius;
}

}  // namespace

std::shared_ptr<const Domain::Impl> local_domain(const std::vector<Polygon>& polygons,
                                                 const DomainOptions& options) {
  constexpr double kLeastMargin = 50e3;
  constexpr double kWidest = 2500e3;
  // The area of a hole is not known from a part of it.
  if (!options.lonlat || options.extent || !options.clip.empty() || options.fill_holes != 0 ||
      !spans_world(bounds(polygons)))
    return nullptr;
  std::vector<Point> points;
  std::ranges::copy_if(options.around, std::back_inserter(points), is_finite);
  if (points.empty() || std::ranges::any_of(points, [](Point p) { return std::abs(p.y) > 90; }))
    return nullptr;

  std::size_t vertices = 0;
  for_each_ring(polygons, [&](RingName, const Ring& ring) { vertices += ring.size(); });
  if (points.size() > vertices) return nullptr;

  Cap cap = cap_round(points);
  for (cap.radius = 4 * cap.radius + kLeastMargin; cap.radius < kWidest; cap.radius *= 4) {
    DomainOptions local = options;
    local.extent = cap.extent();
    try {
      auto impl = std::make_shared<const Domain::Impl>(polygons, local);
      if (suffices(Domain(impl), points, cap)) return impl;
    } catch (const NoArea&) {
      continue;  // The points are far inland.
    }
  }
  return nullptr;
}

}  // namespace nearway
