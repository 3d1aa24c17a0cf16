#include "frontend/simple_features.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <numbers>
#include <utility>

#include "geometry/box.h"
#include "geometry/lonlat.h"
#include "mesh/overlay.h"
#include "mesh/sphere/great_circles.h"
#include "mesh/sphere/strip.h"

namespace nearway::frontend {
namespace {

/// Points that differ by this share of their coordinates stay apart, even as unit vectors.
constexpr double kHair = 0x1p-48;
constexpr double kHairInDegrees = 360 * kHair;

/// On the sphere the two sides of the seam are one line, and a valid polygon may not meet itself
/// along a line. So the east side moves in by a hair, except at 180°, where π's rounding does that.
void part_at_seam(std::vector<Polygon>& polygons) {
  const Box all = bounds(polygons);
  if (all.width() < 360 - kHairInDegrees || all.max.x == 180) return;
  for_each_ring(polygons, [&](RingName, Ring& ring) {
    for (Point& point : ring) point.x = std::min(point.x, all.min.x + 360 - kHairInDegrees);
  });
}

/// About the most metres between an edge that is straight in degrees, and its great circle.
double bulge_of(Point a, Point b) {
  const Vector3 axis = cross(unit_vector(a), unit_vector(b));
  double most = 0;
  for (const double fraction : {0.25, 0.5, 0.75}) {
    const Point point = between(a, b, fraction);
    const double sine = std::min(std::abs(dot(unit_vector(point), axis)) / norm(axis), 1.0);
    most = std::max(
        most, norm(axis) > 0 ? kEarthRadius * std::asin(sine) : great_circle_distance(point, a));
  }
  return most;
}

}  // namespace

Line valid_line(std::span<const Point> route, bool lonlat) {
  if (route.empty()) return {};
  const Point end = route.back();
  const double hair = lonlat ? kHairInDegrees : kHair * (end == Point() ? 1 : taxicab(end));
  Line line{route.front()};
  for (const Point point : route) {
    if (taxicab(point - line.back()) >= hair) line.push_back(point);
  }
  if (line.size() > 1) {
    line.back() = end;
  } else {
    line.push_back({end.x, end.y + (end.y > 0 ? -2 : 2) * hair});
  }
  return line;
}

void fit_to_sphere(std::vector<Polygon>& outline) {
  std::vector<Cell> parts;
  for (Polygon& polygon : std::exchange(outline, {}))
    parts.push_back({.polygons = {std::move(polygon)}});
  fit_to_sphere(parts);
  for (Cell& part : parts) std::ranges::move(part.polygons, std::back_inserter(outline));
}

void fit_to_sphere(std::vector<Cell>& cells) {
  std::vector<std::vector<Polygon>> areas;
  for (Cell& cell : cells) areas.push_back(std::move(cell.polygons));
  fit_to_great_circles(areas);
  for (std::size_t i = 0; i < cells.size(); ++i) {
    part_at_seam(areas[i]);
    cells[i].polygons = std::move(areas[i]);
  }
}

bool needs_orientation(std::span<const Polygon> polygons) {
  constexpr double kNearlyHalf = 0.499 * 4 * std::numbers::pi * kEarthRadius * kEarthRadius;
  return std::ranges::any_of(
      polygons, [](const Polygon& polygon) { return spherical_area(polygon.outer) > kNearlyHalf; });
}

Warning taken_inside_out(std::string place) {
  return {Warning::Code::kGuess, std::move(place),
          "a polygon spans about half the globe or more, and sf takes the smaller side of its "
          "ring for the inside. In R, set options(s2_oriented = TRUE) or sf_use_s2(FALSE) to use "
          "it."};
}

std::optional<Warning> check_long_edges(std::vector<Polygon> polygons, std::string place) {
  // The edges of a coarse map of the world bulge by less than one of these.
  constexpr double kLeastBulge = 5'000;
  constexpr double kLeastShare = 0.01;
  double worst = kLeastBulge;
  std::optional<std::pair<Point, Point>> edge;
  for (const Polygon& polygon : unwrapped(std::move(polygons))) {
    const double least = kLeastShare * std::sqrt(std::abs(spherical_area(polygon.outer)));
    const auto measure = [&](const Ring& ring) {
      for (std::size_t i = 0; i < ring.size(); ++i) {
        const Point a = ring[i];
        const Point b = ring[(i + 1) % ring.size()];
        const double bulge = stray_of(a, b) > worst ? bulge_of(a, b) : 0;
        if (bulge <= std::max(worst, least)) continue;
        worst = bulge;
        edge = {a, b};
      }
    };
    measure(polygon.outer);
    std::ranges::for_each(polygon.holes, measure);
  }
  if (!edge) return std::nullopt;
  const auto [a, b] = *edge;
  return Warning{
      Warning::Code::kGuess, std::move(place),
      fmt::format("the edge from ({:g}, {:g}) to ({:g}, {:g}) is taken as straight in degrees, but "
                  "to sf it is a great circle, about {:.0f} km away. For great circles, add "
                  "vertices with sf::st_segmentize. For straight edges, set sf_use_s2(FALSE).",
                  a.x, a.y, b.x, b.y, worst / 1000)};
}

}  // namespace nearway::frontend
