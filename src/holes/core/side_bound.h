// A bound on the left sides, or the right sides, of many cones. It shows at once that a point is
// outside all of them.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <span>

#include "geometry/vector_box.h"
#include "holes/core/cone.h"
#include "search/site.h"

namespace nearway {

template <class Metric>
class SideBound {
 public:
  using Vector = typename Metric::Vector;

  SideBound() = default;

  /// `side` is 1 for the left and -1 for the right. The test is sharpest where the sides pass
  /// closest together, which is taken to be at the edge or at the focus.
  SideBound(std::span<const Cone> cones, double side, Point focus) {
    const auto through = [&](const Cone& cone) { return side > 0 ? cone.left : cone.right; };
    const std::array origins{Metric::embed(through(cones.front())), Metric::embed(focus)};
    std::array offsets{Range::none(), Range::none()};
    for (const Cone& cone : cones) {
      auto [point, outward] = Metric::left_of(through(cone), cone.root.point);
      const double scale = cone.is_all_round() ? 0 : -side / std::sqrt(squared_chord(outward, {}));
      std::array<double, 2> offset{};
      for (std::size_t axis = 0; axis < outward.size(); ++axis) {
        outward[axis] *= scale;
        for (const unsigned i : {0U, 1U})
          offset[i] += outward[axis] * (point[axis] - origins[i][axis]);
      }
      normals_.add(outward);
      for (const unsigned i : {0U, 1U}) offsets[i].add(offset[i]);
    }
    const unsigned best =
        offsets[1].high - offsets[1].low < offsets[0].high - offsets[0].low ? 1 : 0;
    origin_ = origins[best];
    farthest_ = offsets[best].high;
  }

  /// True only if the point is outside every cone, by more than `slack` less the rounding.
  [[nodiscard]] bool excludes(const Vector& point, double slack) const {
    double least = 0;
    for (std::size_t axis = 0; axis < point.size(); ++axis) {
      const double to = point[axis] - origin_[axis];
      least += std::min(normals_.low()[axis] * to, normals_.high()[axis] * to);
    }
    return least > farthest_ + slack;
  }

 private:
  Vector origin_{};
  VectorBox<Vector> normals_;
  double farthest_ = 0;
};

}  // namespace nearway
