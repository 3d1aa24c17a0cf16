// A lower bound on the paths through some roots, which is tight where a box is useless: near the
// centre of a circle on which they lie.
//
// Move each root straight away from a focus until all are equally far from it, and take what it
// moved off its offset. By the triangle inequality no path gets longer. They now lie on one arc,
// and the distance to that, plus the least offset, is the bound. Any focus is correct.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <span>
#include <tuple>
#include <utility>

#include "geometry/box.h"
#include "geometry/circumcentre.h"
#include "holes/core/cone.h"

namespace nearway {

/// The centre of a circle through roots near both ends and the middle of some cones, by a
/// coordinate `key`. The median must be in its place.
template <class Metric, class Key>
Point fitted_focus(std::span<const Cone> cones, Key key, double most) {
  const auto [first, last] = std::ranges::minmax_element(cones, {}, key);
  std::array<const Cone*, 3> chosen{&*first, &cones[cones.size() / 2], &*last};
  const std::array keys{key(*chosen[0]), key(*chosen[1]), key(*chosen[2])};
  const auto fit = [&] {
    return circumcentre(Metric(), chosen[0]->root.point, chosen[1]->root.point,
                        chosen[2]->root.point, most);
  };
  // Of scattered roots only the innermost matter, so a large circle is fitted again to those.
  constexpr std::size_t kLarge = 256;
  const double near = std::min(keys[1] - keys[0], keys[2] - keys[1]) / 4;
  for (int refits = cones.size() >= kLarge ? 2 : 0; refits > 0; --refits) {
    const Point focus = fit();
    std::array least{kInfinity, kInfinity, kInfinity};
    for (const Cone& cone : cones) {
      for (std::size_t i = 0; i < 3; ++i) {
        if (std::abs(key(cone) - keys[i]) > near) continue;
        const double length = distance_via<Metric>(cone.root, focus);
        if (length < least[i]) std::tie(least[i], chosen[i]) = std::pair(length, &cone);
      }
    }
  }
  return fit();
}

template <class Metric>
class ArcBound {
 public:
  using Vector = typename Metric::Vector;

  ArcBound() = default;

  ArcBound(std::span<const Cone> cones, Point focus)
      : focus_(focus), centre_(Metric::embed(focus)) {
    NEARWAY_ASSERT(!cones.empty());
    const typename Metric::View view(focus);
    const Point ahead = view.to(cones.front().root.point);
    left_ = right_ = cones.front().root.point;
    double most = 0;
    for (const Cone& cone : cones) {
      const Point point = cone.root.point;
      const double distance = Metric::distance(point, focus);
      radius_ = std::max(radius_, distance);
      least_ = std::min(least_, cone.root.offset + distance);
      most = std::max(most, cone.root.offset + distance);
      is_narrow_ =
          is_narrow_ && dot(view.to(point), ahead) > std::abs(cross(view.to(point), ahead));
      if (!is_narrow_) continue;
      if (point != left_ && Metric::orientation(focus, left_, point) > 0) left_ = point;
      if (point != right_ && Metric::orientation(focus, right_, point) < 0) right_ = point;
    }
    depth_ = most - least_;
    if (is_narrow_) {
      ends_ = {Metric::toward(focus, left_, radius_), Metric::toward(focus, right_, radius_)};
    }
  }

  [[nodiscard]] Point focus() const { return focus_; }

  /// How much the lengths of the paths to the focus differ. The less, the tighter the bound.
  [[nodiscard]] double depth() const { return depth_; }

  /// The bound for the paths to a point. It may be too large by `rounding::kArcBound`.
  [[nodiscard]] double bound(Point point, const Vector& embedded) const {
    const double offset = least_ - radius_;
    const typename Metric::View view(focus_);
    const Point way = view.to(point);
    if (is_narrow_ && (cross(view.to(left_), way) > 0 || cross(view.to(right_), way) < 0)) {
      return offset + std::min(Metric::rough_distance(ends_[0], embedded),
                               Metric::rough_distance(ends_[1], embedded));
    }
    return offset + std::abs(radius_ - Metric::rough_distance(centre_, embedded));
  }

 private:
  Point focus_;
  Vector centre_{};
  double radius_ = 0;
  double least_ = kInfinity;
  double depth_ = 0;
  /// Whether the arc spans less than a right angle in the view. If not, the whole circle is used.
  bool is_narrow_ = true;
  Point left_;  ///< The outermost roots, as the focus sees them.
  Point right_;
  std::array<Vector, 2> ends_{};
};

}  // namespace nearway
