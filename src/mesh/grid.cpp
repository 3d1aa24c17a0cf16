#include "mesh/grid.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "geometry/lonlat.h"

namespace nearway {
namespace {

/// With a vertex every so many cells, since a longer edge would be taken to cross the antimeridian.
Ring with_short_edges(const Ring& ring, double longest) {
  Ring split;
  for (std::size_t i = 0; i < ring.size(); ++i) {
    const double run = ring[(i + 1) % ring.size()].x - ring[i].x;
    split.push_back(ring[i]);
    for (double step = longest; step < std::abs(run); step += longest) {
      split.push_back({ring[i].x + std::copysign(step, run), ring[i].y});
    }
  }
  return split;
}

}  // namespace

Point Grid::centre(std::size_t cell) const {
  const std::size_t row = cell / columns;
  return corner + (static_cast<double>(cell % columns) + 0.5) * across +
         (static_cast<double>(row) + 0.5) * down;
}

std::optional<std::size_t> Grid::cell_at(Point point, bool lonlat) const {
  if (lonlat)
    point.x = longitude_near(point.x, corner.x + static_cast<double>(columns) / 2 * across.x);
  const double column = cross(point - corner, down) / cross(across, down);
  const double row = cross(across, point - corner) / cross(across, down);
  if (!(column >= 0 && column < static_cast<double>(columns) && row >= 0 &&
        row < static_cast<double>(rows))) {
    return std::nullopt;
  }
  return static_cast<std::size_t>(row) * columns + static_cast<std::size_t>(column);
}

std::vector<Polygon> Grid::outline(std::vector<std::uint8_t> cells, bool lonlat) const {
  const auto width = static_cast<double>(columns);
  const bool goes_round =
      lonlat && std::abs(std::abs(width * across.x) - 360) < std::abs(across.x) / 10;
  // Multiples of 2^-40 can be moved by 360 without rounding.
  const double west = std::round(corner.x * 0x1p40) * 0x1p-40;
  const auto place = [&](Ring& ring) {
    if (lonlat) ring = with_short_edges(ring, std::ceil(90 / std::abs(across.x)));
    for (Point& point : ring) {
      const double column = point.x;
      point = corner + column * across + point.y * down;
      if (lonlat) point.y = std::clamp(point.y, -90.0, 90.0);
      if (goes_round && column == 0) point.x = west;
      if (goes_round && column == width) point.x = west + std::copysign(360, across.x);
    }
  };
  std::vector<Polygon> polygons = trace({columns, rows, std::move(cells)});
  for (Polygon& polygon : polygons) {
    place(polygon.outer);
    std::ranges::for_each(polygon.holes, place);
  }
  return polygons;
}

}  // namespace nearway
