// A query, unfolded into a site's triangle: the point that the path from the site would come to if
// it went straight on along its first step, for its whole length.
//
// No point of that triangle is nearer to the query than to the unfolded query. That is the
// comparison of angles in a CAT(0) space (Bridson and Haefliger 1999), which a simple polygon is;
// on the sphere it is CAT(1). So one distance bounds those of all the triangle's sites, and closely
// for the site's neighbours.
#pragma once

#include <algorithm>
#include <cmath>

#include "geometry/box.h"
#include "geometry/place.h"
#include "geometry/vector_box.h"
#include "simple/rounding.h"

namespace nearway {

template <class Metric>
class UnfoldedQuery {
 public:
  using Vector = typename Metric::Vector;

  /// `step` is the second vertex of the path from the site to the query, and `distance` is the
  /// path's length.
  UnfoldedQuery(Place site, Point step, double distance) : triangle_(site.triangle) {
    // The direction means nothing for a path of no length, or beyond a quarter of the sphere.
    if (!(Metric::distance(site.point, step) > 0) || std::isinf(Metric::chord_of(2 * distance)))
      return;
    place_ = Metric::toward(site.point, step, distance);
    double size = distance;
    for (const double coordinate : place_) size += std::abs(coordinate);
    rounding_ = simple::kUnfoldingError * size;
  }

  [[nodiscard]] TriangleId triangle() const { return triangle_; }

  /// A lower bound on the query's distance to a point, or to the points in a box, that lie in
  /// `triangle()`.
  [[nodiscard]] double bound(Point point) const {
    return rounded_down(squared_chord(Metric::embed(point), place_));
  }
  [[nodiscard]] double bound(const VectorBox<Vector>& box) const {
    return rounded_down(box.squared_chord_to(place_));
  }

 private:
  [[nodiscard]] double rounded_down(double square) const {
    return Metric::distance_of(std::max(0.0, std::sqrt(square) - rounding_));
  }

  TriangleId triangle_;
  Vector place_{};
  double rounding_ = kInfinity;
};

}  // namespace nearway
