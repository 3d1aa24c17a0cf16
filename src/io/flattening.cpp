#include "io/flattening.h"

#include <fmt/core.h>

#include <cmath>

#include "geometry/lonlat.h"
#include "mesh/strip.h"

namespace nearway::io {

Line route_line(const Domain& domain, Point from, Point to) {
  Line corners = domain.path(from, to);
  if (corners.empty() || !domain.info().lonlat) return corners;
  // A step strays from its great circle by about 5 m at 68° of latitude.
  constexpr double kStep = 10'000;
  Line line{corners[0]};
  for (const Point corner : std::span(corners).subspan(1))
    append_great_circle(line, line.back(), corner, kStep);
  return line;
}

Flattening::Flattening(const Domain& domain, const Crs& crs)
    : lonlat_(domain.info().lonlat), land_(domain.outline()) {
  if (!lonlat_) {
    if (crs.known()) description_ = crs.description();
    return;
  }
  const Box box = bounds(land_);
  const Box around = lonlat_surroundings(land_, {});
  centre_ = {around.centre().x, box.centre().y};
  is_polar_ = around.width() == 360 && std::abs(centre_.y) > 55 && box.min.y * box.max.y > 0;
  description_ = is_polar_ ? "azimuthal equidistant, about the pole"
                           : fmt::format("equirectangular, true to scale at {:.0f}°{}",
                                         std::abs(centre_.y), centre_.y < 0 ? 'S' : 'N');
  for (Polygon& polygon : land_) {
    polygon.outer.push_back(polygon.outer[0]);
    polygon.outer = line(polygon.outer);
    for (Ring& hole : polygon.holes) hole = line(hole);
  }
}

Point Flattening::project(Point lonlat) const {
  constexpr double kMetres = kEarthRadius * kDegree;
  if (!is_polar_)
    return kMetres * Point{(lonlat.x - centre_.x) * std::cos(centre_.y * kDegree), lonlat.y};
  const double pole = std::copysign(1, centre_.y);
  return kMetres * (90 - pole * lonlat.y) *
         Point{std::sin(lonlat.x * kDegree), -pole * std::cos(lonlat.x * kDegree)};
}

Point Flattening::point(Point world) const {
  return lonlat_ ? project({longitude_near(world.x, centre_.x), world.y}) : world;
}

Line Flattening::points(std::span<const Point> world) const {
  Line flat;
  for (const Point each : world) flat.push_back(point(each));
  return flat;
}

Line Flattening::line(const Line& world) const {
  if (!lonlat_ || world.empty()) return world;
  const double middle = bounds(world).centre().x;
  const Point shift{longitude_near(middle, centre_.x) - middle, 0};
  Line flat{project(world[0] + shift)};
  for (std::size_t i = 1; i < world.size(); ++i) {
    // Round a pole, a parallel is a circle.
    const double steps = is_polar_ ? std::ceil(std::abs(world[i].x - world[i - 1].x)) : 1;
    for (double step = 1; step < steps; ++step)
      flat.push_back(project(between(world[i - 1], world[i], step / steps)));
    flat.push_back(project(world[i] + shift));
  }
  return flat;
}

std::optional<Point> Flattening::size(Point cell) const {
  if (is_polar_) return std::nullopt;
  return lonlat_ ? project(centre_ + cell) - project(centre_) : cell;
}

}  // namespace nearway::io
