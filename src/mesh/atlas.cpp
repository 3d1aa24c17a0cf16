#include "mesh/atlas.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/check.h"
#include "geometry/ground.h"
#include "geometry/vector_box.h"
#include "mesh/clearance/clearance.h"
#include "mesh/parts.h"

namespace nearway {

Atlas::Atlas(const std::vector<Polygon>& polygons, const DomainOptions& options) {
  Layout layout = lay_out_clear(polygons, options);
  west_ = layout.west;
  info_.lonlat = options.lonlat;
  info_.extent = layout.extent;
  info_.repairs = std::move(layout.repairs);
  info_.gap = layout.gap;
  limits_ = std::move(layout.limits);
  if (Partition& all = layout.united.partition; options.parts > 0)
    all = keep_largest(std::move(all), options.parts, seam());
  options.lonlat ? make_charts(std::move(layout.united)) : make_plane(std::move(layout.united));
  count_parts();
}

Atlas::Atlas(const IdVector<ComponentId, Component>& components) {
  for (const Component& component : components) components_.add(&component);
  count_parts();
}

void Atlas::check() const {
  if (mesh_) mesh_->check();
  if (charts_) charts_->check();
}

void Atlas::count_parts() {
  info_.parts = components_.size();
  for (const Component* component : components_) {
    info_.parts_with_holes += component->is_simple() ? 0 : 1;
    info_.holes += component->holes();
  }
}

void Atlas::measure(std::span<const Point> ring) {
  info_.vertices += ring.size();
  info_.area += info_.lonlat ? spherical_area(ring) : signed_area(ring);
}

void Atlas::make_plane(Union united) {
  for (const Component& component : mesh_.emplace(std::move(united)).components()) {
    components_.add(&component);
    for (std::size_t begin = 0; const std::size_t end : component.ring_ends) {
      measure(std::span(component.points).subspan(begin, end - begin));
      begin = end;
    }
  }
}

void Atlas::make_charts(Union strip) {
  std::vector<Polygon> parts = outline_of(strip.partition);
  for_each_ring(parts, [&](RingName, const Ring& ring) { measure(ring); });
  charts_.emplace(parts, west_);
  if (charts_->needs_globes()) {
    strip = {};
    shore_.get([&] { return Shore(std::move(parts)); });
  } else {
    mesh_.emplace(std::move(strip));
  }
  components_ = charts_->finish();
}

std::vector<std::span<const Point>> Atlas::outer_rings() const {
  std::vector<std::span<const Point>> rings;
  if (mesh_) {
    for (const Component& part : mesh_->components())
      rings.emplace_back(part.points.data(), part.ring_ends.front());
  } else {
    for (const Polygon& part : shore().outline()) rings.emplace_back(part.outer);
  }
  return rings;
}

const IdVector<ComponentId, std::uint32_t>& Atlas::ranks() const {
  return ranks_.get([&] {
    const std::vector<std::uint32_t> by_polygon = rank_parts(outline(), seam());
    return charts_ ? charts_->rank_components(by_polygon)
                   : IdVector<ComponentId, std::uint32_t>(by_polygon.begin(), by_polygon.end());
  });
}

double Atlas::size() const {
  // A ring's corners in degrees may all be at the poles, and its pieces at both ends of the strip.
  VectorBox<std::array<double, 3>> all;
  double widest = 0;
  for (const std::span<const Point> ring : outer_rings()) {
    const Box box = bounds(ring);
    widest = std::max(widest, Ground(box.centre(), info_.lonlat).distance(box.min, box.max));
    for (const Point corner : box.ring()) {
      const Vector3 v =
          info_.lonlat ? kEarthRadius * unit_vector(corner) : Vector3{corner.x, corner.y};
      all.add(std::array{v.x, v.y, v.z});
    }
  }
  return std::max(widest, std::sqrt(all.squared_diagonal()));
}

double Atlas::rounding() const {
  double largest = info_.lonlat ? kEarthRadius : 0;
  for (const std::span<const Point> ring : outer_rings()) {
    for (const Point point : ring) largest = std::max(largest, taxicab(point));
  }
  // A coordinate rounds by 2^-53 of the largest. The other 15 bits are for the steps of a
  // construction, and for lines that cross at a small angle.
  constexpr double kConstructionRounding = 0x1p-38;
  return kConstructionRounding * largest;
}

std::optional<std::uint32_t> Atlas::part_of_strip(Point point) const {
  const auto part_at = [&](Point p) -> std::optional<std::uint32_t> {
    if (!mesh_) return shore().polygon_at(p);
    const std::optional<Location> location = mesh_->locate(p);
    return location ? std::optional(raw(location->component)) : std::nullopt;
  };
  if (point.x < west_ || point.x > west_ + 360) point.x = longitude_near(point.x, west_ + 180);
  if (const std::optional<std::uint32_t> part = part_at(point)) return part;
  if (point.x == west_ || point.x == west_ + 360)
    if (const auto part = part_at({point.x == west_ ? west_ + 360 : west_, point.y})) return part;
  // Every longitude names the pole.
  if (std::abs(point.y) != 90 || !is_finite(point)) return std::nullopt;
  const Point nearest = shore().nearest(point, 0);
  return nearest.y == point.y ? part_at(nearest) : std::nullopt;
}

std::optional<Located> Atlas::locate_on_sphere(Point point) const {
  if (const std::optional<Located> at = charts_->locate_offshore(point)) return at;
  const std::optional<std::uint32_t> part = part_of_strip(point);
  return part ? std::optional(charts_->locate(*part, point)) : std::nullopt;
}

std::vector<std::optional<Located>> Atlas::locate_each(std::span<const Point> points) const {
  std::vector<std::optional<Located>> found(points.size());
  if (charts_) {
    std::ranges::transform(points, found.begin(), [&](Point point) { return locate(point); });
  } else {
    mesh_->locate(points, found);
  }
  return found;
}

std::vector<std::uint8_t> Atlas::contains_each(std::span<const Point> points) const {
  std::vector<std::uint8_t> inside(points.size());
  if (charts_) {
    std::ranges::transform(points, inside.begin(), [&](Point point) { return contains(point); });
  } else {
    std::ranges::transform(locate_each(points), inside.begin(),
                           [](const auto& at) { return at.has_value(); });
  }
  return inside;
}

Point Atlas::nearest_point(Point point) const {
  NEARWAY_ASSERT(is_finite(point));
  if (!info_.lonlat) return shore().nearest(point);
  const double x_scale = std::cos(point.y * kDegree);
  const double on_strip = longitude_near(point.x, west_ + 180);
  const double beyond_seam = on_strip + (on_strip < west_ + 180 ? 360 : -360);
  return std::min(shore().nearest({on_strip, point.y}, x_scale),
                  shore().nearest({beyond_seam, point.y}, x_scale), [&](Point a, Point b) {
                    return great_circle_distance(point, a) < great_circle_distance(point, b);
                  });
}

void Atlas::restore(std::vector<Point>& path, ComponentId component, Point from, Point to) const {
  if (!info_.lonlat) return;
  NEARWAY_ASSERT(!path.empty());
  for (Point& point : path) point = restored(point, component);
  path.front() = from;
  path.back() = to;
  for (std::size_t i = 1; i < path.size(); ++i)
    path[i].x = longitude_near(path[i].x, path[i - 1].x);
}

}  // namespace nearway
