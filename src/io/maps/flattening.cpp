#include "io/maps/flattening.h"

#include <array>
#include <cmath>
#include <numbers>
#include <utility>

#include "geometry/clip.h"
#include "geometry/lonlat.h"
#include "mesh/overlay.h"
#include "nearway/drawing.h"
#include "nearway/world.h"

namespace nearway::io {

Line route_line(const Domain& domain, Point from, Point to) {
  const Line corners = domain.path(from, to);
  return domain.info().lonlat ? along_great_circles(corners) : corners;
}

Line straight_line(const Domain& domain, Point from, Point to) {
  const Line ends{from, to};
  return domain.info().lonlat ? along_great_circles(ends) : ends;
}

Flattening::Flattening(const Domain& domain, const Crs& crs, const Spread& data,
                       const Scenery& scenery)
    : crs_name_(crs.known() ? crs.description() : "") {
  const auto& [is_water, up_to_shore] = scenery;
  const Domain whole = up_to_shore.value_or(domain);
  std::vector<Polygon> outline = whole.outline();
  land_.is_water = is_water;
  if (domain.info().lonlat) {
    projection_ = choose_projection(outline, data);
    if (!is_water && domain.info().area > 2 * std::numbers::pi * kEarthRadius * kEarthRadius)
      land_.is_water = true;
    if (is_water == false) {
      const std::vector<Polygon> world = world_land();
      for_each_ring(world, [&](RingName, const Ring& ring) { add_ring(land_.world, ring); });
    }
    if (is_world()) land_.rim = rim();
  }
  if (up_to_shore) {
    const std::vector<Polygon> clear = domain.outline();
    std::vector<Ring>& rings = land_.clear.emplace();
    for_each_ring(clear, [&](RingName, const Ring& ring) { add_ring(rings, ring); });
  }
  std::size_t edges = 0;
  for (Polygon& polygon : outline) {
    polygon.holes.insert(polygon.holes.begin(), std::move(polygon.outer));
    for (Ring& ring : polygon.holes) {
      edges += ring.size();
      add_ring(land_.rings, std::move(ring));
    }
  }
  for (const Ring& ring : land_.rings) {
    for (const Point point : ring) land_bounds_.add(point);
  }

  std::vector<Line> coast = coastlines(whole);
  std::size_t coast_edges = 0;
  for (Line& line : coast) {
    coast_edges += line.size() - 1;
    line = stepped(std::move(line));
  }
  if (coast_edges != edges || is_world() || up_to_shore) land_.coast = lines(coast);
}

std::string Flattening::description() const {
  return projection_ ? projection_->description() : crs_name_;
}

std::vector<Line> Flattening::graticule() const {
  constexpr int kSpacing = 30;
  std::vector<Line> all;
  for (double x = -180; x < 180; x += kSpacing) all.push_back(stepped({{x, -90}, {x, 90}}));
  for (double y = kSpacing - 90; y < 90; y += kSpacing)
    all.push_back(stepped({{west(), y}, {west() + 360, y}}));
  return lines(all);
}

Line Flattening::rim() const {
  const double far = std::copysign(90, -projection_->centre.y);
  Line edge{{west(), far}, {west() + 360, far}};
  if (!is_polar()) edge.insert(edge.end(), {{west() + 360, -far}, {west(), -far}, edge[0]});
  return projected(stepped(edge));
}

Box Flattening::view(const Box& used) const {
  Box whole = land_bounds_;
  if (used.longer_side() > 0 && used.longer_side() < whole.longer_side() / 3)
    return used.grown(used.longer_side() / 5);
  if (is_world() && is_polar()) return used.grown(used.longer_side() / 12);
  if (is_world() && whole.height() > 0.75 * bounds(rim()).height()) whole = bounds(rim());
  return whole.grown(whole.longer_side() / (is_world() ? 200 : 40));
}

Point Flattening::point(Point world) const {
  if (!projection_) return world;
  if (std::abs(world.y) > 90) return {NAN, NAN};
  return (*projection_)({longitude_near(world.x, projection_->centre.x), world.y});
}

Line Flattening::points(std::span<const Point> world) const {
  Line flat;
  for (const Point each : world) flat.push_back(point(each));
  return flat;
}

std::vector<Line> Flattening::lines(std::span<const Line> world) const {
  std::vector<Line> flat;
  for (const Line& line : world) {
    if (!projection_ || is_polar()) {
      flat.push_back(points(line));
      continue;
    }
    for (Line& piece : cut_at_meridian(line, west())) flat.push_back(projected(std::move(piece)));
  }
  return flat;
}

void Flattening::add_ring(std::vector<Ring>& flat, Ring world) const {
  if (!projection_) return flat.push_back(std::move(world));
  const auto add = [&](Ring ring) {
    if (ring.empty()) return;
    ring.push_back(ring[0]);
    flat.push_back(projected(stepped(std::move(ring))));
  };
  if (is_polar()) return add(std::move(world));
  for_each_turn(world, west(),
                [&](Ring turned, const Box& strip) { add(clip_ring(std::move(turned), strip)); });
}

std::optional<Point> Flattening::size(Point cell) const {
  if (!projection_) return cell;
  if (projection_->kind != Projection::Kind::kEquirectangular) return std::nullopt;
  return (*projection_)(projection_->centre + cell) - (*projection_)(projection_->centre);
}

Line Flattening::projected(Line line) const {
  for (Point& point : line) point = (*projection_)(point);
  return line;
}

Line Flattening::stepped(Line line) const {
  if (!is_world() && !is_polar()) return line;
  Line fine{line[0]};
  for (std::size_t i = 1; i < line.size(); ++i) {
    const double steps = std::ceil(bounds(std::array{line[i - 1], line[i]}).longer_side());
    for (double step = 1; step <= steps; ++step)
      fine.push_back(between(line[i - 1], line[i], step / steps));
  }
  return fine;
}

}  // namespace nearway::io
