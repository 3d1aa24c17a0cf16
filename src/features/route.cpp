#include "features/route.h"

#include <algorithm>
#include <cmath>

#include "geometry/geodesic.h"
#include "geometry/root.h"

namespace nearway {
namespace {

/// The great circle between two points that are not opposite.
class GreatCircle {
 public:
  GreatCircle(Point from, Point to) : from_(unit_vector(from)), to_(unit_vector(to)) {}

  /// Spherical linear interpolation.
  [[nodiscard]] Point at(double fraction) const {
    if (angle_ == 0) return rounded_lonlat(from_);
    return rounded_lonlat(std::sin((1 - fraction) * angle_) * from_ +
                          std::sin(fraction * angle_) * to_);
  }

 private:
  Vector3 from_;
  Vector3 to_;
  double angle_ = std::atan2(norm(cross(from_, to_)), dot(from_, to_));
};

}  // namespace

Route::Route(const Domain& domain, const Stop& from, const Stop& to) {
  const Atlas& atlas = domain.impl().atlas();
  const ComponentId component = from.at->component;
  std::vector<Point> path = domain.impl().engine(component).path(from.at->place, to.at->place);
  // On the sphere a distance runs between the located places, which may be a metre from the fixes.
  const auto end_at = [&](const Stop& stop) {
    return domain.is_on_ellipsoid() ? stop.fix.point
                                    : atlas.restored(stop.at->place.point, component);
  };
  atlas.restore(path, component, end_at(from), end_at(to));
  corners_.reserve(path.size() + 1);
  corners_.push_back({path.front()});
  for (const Point point : std::span(path).subspan(path.size() > 1 ? 1 : 0)) {
    const Corner last = corners_.back();
    corners_.push_back({point, last.along + domain.straight_distance(last.point, point)});
  }
  // So long a path may have a middle that is no corner, and that the ellipsoid's length skips.
  if (domain.is_on_ellipsoid() && length() > 3 * kEarthRadius / kSphereOverEllipsoid) {
    const double scale = distance_between(domain, from, to) / length();
    for (Corner& corner : corners_) corner.along *= scale;
  }
}

Point Route::at(const Domain& domain, double along) const {
  const auto to =
      std::ranges::lower_bound(corners_.begin() + 1, corners_.end() - 1, along, {}, &Corner::along);
  const Point a = (to - 1)->point;
  const Point b = to->point;
  const double stretch = to->along - (to - 1)->along;
  const double gone = std::min(along - (to - 1)->along, stretch);
  if (!domain.info().lonlat) {
    // Dividing last keeps round numbers round.
    return gone == stretch ? b
                           : a + Point{(b.x - a.x) * gone / stretch, (b.y - a.y) * gone / stretch};
  }
  const GreatCircle circle(a, b);
  const double fraction = gone == stretch ? 1 : gone / stretch;
  if (!domain.is_on_ellipsoid()) return circle.at(fraction);
  // The ellipsoid's scale changes along the great circle.
  constexpr double kGeodesicError = 1e-4;  // In metres.
  const auto excess = [&](double f) { return domain.straight_distance(a, circle.at(f)) - gone; };
  return circle.at(
      find_root(excess, Sample{0, -gone}, Sample{1, stretch - gone}, kGeodesicError / stretch));
}

}  // namespace nearway
