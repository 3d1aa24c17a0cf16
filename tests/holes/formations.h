// Arrangements of many sites that defeat bounds on distance, in a square with small holes. The
// square is 2,000 wide, and the queries that hurt are about its centre, which is the origin.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numbers>
#include <string_view>
#include <vector>

#include "nearway/geometry.h"
#include "support/random.h"

namespace nearway::testing {

enum class Formation : std::uint8_t { kArc, kRing, kRoughArc, kEllipse, kLine, kGrid, kCoincident };

inline constexpr std::array kFormations{
    Formation::kArc,  Formation::kRing, Formation::kRoughArc,  Formation::kEllipse,
    Formation::kLine, Formation::kGrid, Formation::kCoincident};

inline std::string_view name_of(Formation formation) {
  constexpr std::array<std::string_view, kFormations.size()> kNames{
      "arc", "ring", "rough arc", "ellipse", "line", "grid", "coincident"};
  return kNames[static_cast<std::size_t>(formation)];
}

/// In order along the formation. None is within 200 of the centre.
inline std::vector<Point> sites_in(Formation formation, std::size_t count) {
  Random random(1);
  const auto side = static_cast<std::size_t>(std::ceil(std::sqrt(count)));
  const auto share = [](std::size_t i, std::size_t of) {
    return (static_cast<double>(i) + 0.5) / static_cast<double>(of);
  };
  const auto round = [](double half_turns, double width, double height) {
    const double angle = std::numbers::pi * half_turns;
    return Point{width * std::cos(angle), height * std::sin(angle)};
  };
  const auto site = [&](std::size_t i) -> Point {
    const double t = share(i, count);
    const double rough = random.uniform(500, 500.001);
    switch (formation) {
      case Formation::kArc:
        return round(t, 500, 500);
      case Formation::kRing:
        return round(2 * t, 500, 500);
      case Formation::kRoughArc:
        return round(t, rough, rough);
      case Formation::kEllipse:
        return round(t, 520, 500);
      case Formation::kLine:
        return {1200 * t - 600, 300 + 500 * t};
      case Formation::kGrid:
        return {800 * share(i % side, side) - 400, 200 + 720 * share(i / side, side)};
      case Formation::kCoincident:
        break;
    }
    return {3, 500};
  };
  std::vector<Point> sites;
  for (std::size_t i = 0; i < count; ++i) sites.push_back(site(i));
  return sites;
}

/// With a row of holes of side 1, each 8 east of the one before. `corner` is the first's lower
/// left.
inline Polygon square_with_holes(Point corner, int holes = 1) {
  const auto square = [](double x, double y, double side) {
    return Ring{{x, y}, {x + side, y}, {x + side, y + side}, {x, y + side}};
  };
  Polygon polygon{square(-1000, -1000, 2000), {}};
  for (int i = 0; i < holes; ++i) polygon.holes.push_back(square(corner.x + 8 * i, corner.y, 1));
  return polygon;
}

}  // namespace nearway::testing
