#include "frontend/wide_layers.h"

#include <algorithm>
#include <utility>

#include "frontend/laid_out.h"
#include "geometry/lonlat.h"
#include "mesh/sphere/strip.h"

namespace nearway::frontend {
namespace {

constexpr std::size_t kLatticeSide = 33;

/// Row by row.
std::vector<Point> lattice_over(const Box& box) {
  std::vector<Point> points;
  for (double row = 0; row < kLatticeSide; ++row) {
    for (double column = 0; column < kLatticeSide; ++column)
      points.push_back(box.min + (1.0 / (kLatticeSide - 1)) *
                                     Point{box.width() * column, box.height() * row});
  }
  return points;
}

/// Whether a projection holds all of a box of degrees, and has no tear across its parallels.
bool holds_whole(const Layer& layer, const Box& degrees) {
  const std::vector<Point> points = layer.transform(lattice_over(degrees));
  const double width = bounds(points).longer_side();
  for (std::size_t i = 1; i < points.size(); ++i) {
    if (i % kLatticeSide != 0 && !(taxicab(points[i] - points[i - 1]) < width / 2)) return false;
  }
  return true;
}

}  // namespace

bool cut_to_surroundings(Layer& layer, const Box& box) {
  constexpr double kRoom = 15;  // In degrees, for what a later domain may open.
  const Box near = lonlat_surroundings({}, layer.inverse(lattice_over(box)));
  const double aside = std::min(kRoom, (360 - near.width()) / 2);
  const Box wide{{near.min.x - aside, std::max(near.min.y - kRoom, (near.min.y - 90) / 2)},
                 {near.max.x + aside, std::min(near.max.y + kRoom, (near.max.y + 90) / 2)}};
  const Box kept = holds_whole(layer, wide) ? wide : near;
  const bool reaches_far = std::ranges::any_of(layer.shapes.polygons, [&](const Polygon& polygon) {
    return std::ranges::any_of(polygon.outer, [&](Point point) {
      return !kept.contains({longitude_near(point.x, kept.centre().x), point.y});
    });
  });
  if (reaches_far)
    layer.shapes.polygons =
        laid_out(layer.shapes.polygons, {.lonlat = true, .extent = extent_of(kept)});
  return reaches_far;
}

std::vector<Polygon> cells_in_degrees(Layer layer, const Recipe& recipe) {
  // A ring round a pole is moved by whole turns, which must not round.
  layer.transform = [transform = std::move(layer.transform)](std::vector<Point> points) {
    points = transform(std::move(points));
    for (Point& point : points) point.x = as_seam(point.x);
    return points;
  };
  return laid_out(bring_in(std::move(layer), recipe).polygons, {.lonlat = true});
}

}  // namespace nearway::frontend
