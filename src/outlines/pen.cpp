#include "outlines/pen.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <numbers>

#include "geometry/lonlat.h"
#include "geometry/point.h"
#include "mesh/mesh.h"

namespace nearway {

Pen::Pen(double width, bool lonlat)
    : radius_(width / 2 / (lonlat ? kEarthRadius * kDegree : 1)), lonlat_(lonlat) {}

double Pen::x_scale(Point point) const {
  return lonlat_ ? std::max(std::cos(point.y * kDegree), radius_ * kDegree) : 1;
}

// In degrees, the sides of a piece curve as the scale changes, and ever faster toward a pole.
Line Pen::stations(Point from, Point to) const {
  Line line{from};
  for (double t = 0; lonlat_;) {
    const double rise = std::min(2.0, std::max(90 - std::abs(line.back().y), radius_) / 10);
    t += 1 / std::max(std::abs(to.y - from.y) / rise, std::abs(to.x - from.x) / 45);
    if (t > 1 - 1e-9) break;
    line.push_back(between(from, to, t));
  }
  line.push_back(to);
  return line;
}

// Its round end also fills the bend to the next piece.
Ring Pen::piece(Point from, Point to, bool has_round_start) const {
  constexpr int kArcSteps = 8;
  Ring ring;
  const auto add = [&](Point station, double ahead, double left) {
    const double scale = x_scale(station);
    const Point step = from == to ? Point{1, 0} : Point{(to.x - from.x) * scale, to.y - from.y};
    const double length = std::hypot(step.x, step.y);
    const Point way{step.x / length, step.y / length};
    const Point offset = radius_ * (ahead * way + left * Point{-way.y, way.x});
    ring.push_back({station.x + offset.x / scale, station.y + offset.y});
    if (lonlat_) ring.back().y = std::clamp(ring.back().y, -90.0, 90.0);
  };
  const auto add_arc = [&](Point centre, double sign) {
    for (int i = 1; i < kArcSteps; ++i) {
      const double angle = std::numbers::pi * i / kArcSteps;
      add(centre, sign * std::sin(angle), -sign * std::cos(angle));
    }
  };
  const Line line = stations(from, to);
  for (const Point station : line) add(station, 0, -1);
  add_arc(to, 1);
  for (std::size_t i = line.size(); i-- > 0;) add(line[i], 0, 1);
  if (has_round_start) add_arc(from, -1);
  return ring;
}

std::vector<Polygon> Pen::stroke(Line line) const {
  // The pieces of a wide line cross very often, so a few at a time are united first.
  constexpr std::size_t kAtOnce = 32;
  line.erase(std::unique(line.begin(), line.end()), line.end());
  if (line.size() == 1) line.push_back(line[0]);
  std::vector<Polygon> polygons;
  std::vector<Polygon> pieces;
  for (std::size_t i = 1; i < line.size(); ++i) {
    pieces.push_back({piece(line[i - 1], line[i], i == 1)});
    if (pieces.size() < kAtOnce && i + 1 < line.size()) continue;
    std::ranges::move(Mesh(pieces).outline(), std::back_inserter(polygons));
    pieces.clear();
  }
  return polygons;
}

}  // namespace nearway
