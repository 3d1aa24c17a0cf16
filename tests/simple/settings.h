// Domains with sites and queries, for tests that count the work of the paper's engine.
#pragma once

#include <cmath>
#include <cstddef>
#include <vector>

#include "nearway/domain.h"
#include "support/random.h"
#include "support/shapes.h"

namespace nearway::testing {

struct Setting {
  Domain domain;
  std::vector<Point> sites;  ///< The first half are there from the start.
  std::vector<Point> queries;
};

std::vector<Point> draw(std::size_t count, auto point) {
  std::vector<Point> points(count);
  for (Point& each : points) each = point();
  return points;
}

/// Two rooms. The sites lie on an arc about the queries, so all of them are on the envelope.
inline Setting arc(std::size_t sites, double radius) {
  Random random(1);
  const auto about_centre = [&](double distance, double angle) {
    return Point{distance * std::cos(angle) - 30, distance * std::sin(angle)};
  };
  return {Domain(two_rooms()),
          draw(2 * sites, [&] { return about_centre(radius, random.uniform(-0.7, 0.7)); }),
          draw(1000, [&] { return about_centre(1e-4, random.uniform(0, 6.3)); })};
}

/// Paths and funnels have Θ(m) corners.
inline Setting spiral(int vertices) {
  Random random(2);
  const auto along = [&](double from, double to) {
    const double turns = random.uniform(from, to);
    return smooth_spiral_point(turns, random.uniform(0.05, 0.95));
  };
  return {Domain(smooth_spiral(vertices, 4), {.threads = 1}),
          draw(600, [&] { return along(0.01, 0.25); }),
          draw(1000, [&] { return along(0.25, 3.99); })};
}

/// Sites and queries lie all along a winding corridor, so straight lines are often right.
inline Setting corridor(std::size_t sites) {
  Random random(3);
  const auto anywhere = [&] {
    const double turns = random.uniform(0.01, 3.99);
    return smooth_spiral_point(turns, random.uniform(0.05, 0.95));
  };
  return {Domain(smooth_spiral(4000, 4), {.threads = 1}), draw(2 * sites, anywhere),
          draw(4000, anywhere)};
}

/// A wall runs halfway across a square. Sites fill the quarter behind it, and queries lie before
/// it, so the paths are short, but far from straight.
inline Setting behind_wall(std::size_t sites, std::size_t queries) {
  Random random(4);
  const auto within = [&](Point low, Point high) {
    return [=, &random] {
      return Point{random.uniform(low.x, high.x), random.uniform(low.y, high.y)};
    };
  };
  return {Domain(Ring{{-1000, -1000},
                      {0, -1000},
                      {0, 0},
                      {1, 0},
                      {1, -1000},
                      {1000, -1000},
                      {1000, 1000},
                      {-1000, 1000}}),
          draw(2 * sites, within({1, -1000}, {1000, 0})),
          draw(queries, within({-20, -100}, {0, -50}))};
}

}  // namespace nearway::testing
