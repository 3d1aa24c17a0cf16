// A square with holes, and the fixture that fills it with each formation of sites on each surface.
#pragma once

#include <gtest/gtest.h>

#include <array>
#include <memory>
#include <tuple>
#include <utility>
#include <vector>

#include "api/domain_on.h"
#include "geometry/point.h"
#include "holes/formations.h"
#include "support/reference.h"

namespace nearway::testing {

/// On the sphere the square is a few hundred kilometres wide, and its circles are true ones.
class Square {
 public:
  Square(Polygon polygon, Surface surface)
      : scale_(surface == Surface::kSphere ? 256 : 1),
        polygons_{scaled(std::move(polygon))},
        domain_(domain_on(polygons_, surface)),
        reference_(polygons_, surface) {}

  [[nodiscard]] const Domain& domain() const { return domain_; }
  [[nodiscard]] const Reference& reference() const { return reference_; }

  [[nodiscard]] std::vector<Point> sites(Formation formation, std::size_t count) const {
    std::vector<Point> points;
    for (const Point point : sites_in(formation, count)) {
      if (reference_.contains(scale_ * point)) points.push_back(scale_ * point);
    }
    return points;
  }

  [[nodiscard]] Point near(Point centre, double spread, Random& random) const {
    for (;;) {
      const Point point =
          centre + spread * scale_ * Point{random.uniform(-1, 1), random.uniform(-1, 1)};
      if (reference_.contains(point)) return point;
    }
  }

 private:
  [[nodiscard]] Polygon scaled(Polygon polygon) const {
    for (Point& point : polygon.outer) point = scale_ * point;
    for (Ring& hole : polygon.holes) {
      for (Point& point : hole) point = scale_ * point;
    }
    return polygon;
  }

  double scale_;
  std::vector<Polygon> polygons_;
  Domain domain_;
  Reference reference_;
};

class ManySites : public ::testing::TestWithParam<std::tuple<Formation, Surface>> {
 protected:
  static Formation formation() { return std::get<Formation>(GetParam()); }
  static Surface surface() { return std::get<Surface>(GetParam()); }
};

/// The first leaves the centre in one triangle with many sites, and the last puts an edge through
/// it.
inline constexpr std::array<Point, 4> kHoleCorners{{{0, -600}, {0, 120}, {5, 5}, {900, 900}}};

}  // namespace nearway::testing
