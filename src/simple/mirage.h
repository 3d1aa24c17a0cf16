// Where the query seems to be from a site: straight on along the first step of their path, at the
// path's whole length. No point of the site's triangle is nearer to the query than to that place,
// because a simple polygon curves no more than its metric does (it is CAT(0), or CAT(1) on the
// sphere). So one distance bounds those of all the triangle's sites, and closely for its
// neighbours.
#pragma once

#include <algorithm>
#include <cmath>

#include "geometry/box.h"
#include "geometry/place.h"
#include "geometry/vector_box.h"

namespace nearway {

template <class Metric>
class Mirage {
 public:
  using Vector = typename Metric::Vector;

  /// `step` is the next vertex of the path from the site, and `distance` its length.
  Mirage(Place site, Point step, double distance) : triangle_(site.triangle) {
    // The direction means nothing for a path of no length, or beyond a quarter of the sphere.
    if (!(Metric::distance(site.point, step) > 0) || std::isinf(Metric::chord_of(2 * distance)))
      return;
    place_ = Metric::toward(site.point, step, distance);
    double size = distance;
    for (const double coordinate : place_) size += std::abs(coordinate);
    rounding_ = 0x1p-40 * size;
  }

  [[nodiscard]] TriangleId triangle() const { return triangle_; }

  /// The query is no nearer to these, if they are in the triangle.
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
