#include "frontend/wide_layers.h"

#include <algorithm>
#include <utility>

#include "geometry/lonlat.h"
#include "mesh/layout.h"
#include "mesh/sphere/strip.h"

namespace nearway::frontend {
namespace {

/// None if they have no area.
std::vector<Polygon> united_in_degrees(const std::vector<Polygon>& polygons,
                                       std::optional<Extent> extent = {}) {
  try {
    return outline_of(lay_out(polygons, {.lonlat = true, .extent = extent}).united.partition);
  } catch (const NoArea&) {
    return {};
  }
}

std::vector<Point> lattice_over(const Box& box) {
  constexpr int kSteps = 32;
  std::vector<Point> points;
  for (int i = 0; i <= kSteps; ++i) {
    for (int j = 0; j <= kSteps; ++j)
      points.push_back(box.min + Point{box.width() * i / kSteps, box.height() * j / kSteps});
  }
  return points;
}

}  // namespace

bool cut_to_surroundings(Layer& layer, const Box& box) {
  constexpr double kSafeDegrees = 15;
  const Box near = lonlat_surroundings({}, layer.inverse(lattice_over(box)));
  const Box safe = near.grown(kSafeDegrees);
  const bool reaches_far = std::ranges::any_of(layer.shapes.polygons, [&](const Polygon& polygon) {
    return std::ranges::any_of(polygon.outer, [&](Point point) {
      return !safe.contains({longitude_near(point.x, near.centre().x), point.y});
    });
  });
  if (reaches_far)
    layer.shapes.polygons = united_in_degrees(layer.shapes.polygons, extent_of(near));
  return reaches_far;
}

std::vector<Polygon> cells_in_degrees(Layer layer, const Recipe& recipe) {
  // A ring round a pole is moved by whole turns, which must not round.
  layer.transform = [transform = std::move(layer.transform)](std::vector<Point> points) {
    points = transform(std::move(points));
    for (Point& point : points) point.x = as_seam(point.x);
    return points;
  };
  return united_in_degrees(bring_in(std::move(layer), recipe).polygons);
}

}  // namespace nearway::frontend
