// A diagonal of the decomposition, as the sites on one side of it see it. The sites are in the
// *near* subpolygon, the paper's P_l. Their forest and its queries are in the *far* one, P_r.
#pragma once

#include <cmath>
#include <cstdint>

#include "base/work.h"
#include "geometry/root.h"
#include "simple/paths/simple_polygon.h"
#include "simple/rounding.h"

namespace nearway {

template <class Metric>
class Diagonal {
 public:
  Diagonal(const SimplePolygon<Metric>& polygon, SubpolygonId near)
      : polygon_(&polygon),
        near_(near),
        right_vertex_(polygon.decomposition()[near].portal(polygon.component())[kRight]),
        ends_{polygon.component().points[right_vertex_],
              polygon.component()
                  .points[polygon.decomposition()[near].portal(polygon.component())[kLeft]]},
        direction_(
            (1 / std::sqrt(dot(ends_[kLeft] - ends_[kRight], ends_[kLeft] - ends_[kRight]))) *
            (ends_[kLeft] - ends_[kRight])) {}

  bool operator==(const Diagonal& other) const {
    return polygon_ == other.polygon_ && near_ == other.near_;
  }

  [[nodiscard]] const SimplePolygon<Metric>& polygon() const { return *polygon_; }
  [[nodiscard]] SubpolygonId near() const { return near_; }
  [[nodiscard]] SubpolygonId far() const { return Decomposition::sibling(near_); }
  [[nodiscard]] Point end(Hand hand) const { return ends_[hand]; }

  /// The funnel to this diagonal from a place on either side.
  [[nodiscard]] Funnel funnel(Place from) const {
    return polygon_->funnel(polygon_->decomposition()[near_].level, from);
  }

  /// Coordinates from the right end: across the diagonal into the far subpolygon, and along it.
  [[nodiscard]] double height(Point point) const { return cross(point - end(kRight), direction_); }
  [[nodiscard]] double along(Point point) const { return dot(point - end(kRight), direction_); }

  /// The point of a rising segment at the wanted height, or else the end that is nearer to that
  /// height.
  [[nodiscard]] Point at_height(Point from, Point to, double wanted) const {
    const double low = height(from);
    const double high = height(to);
    return wanted >= high  ? to
           : wanted <= low ? from
                           : between(from, to, (wanted - low) / (high - low));
  }

  /// Whether `a` has a greater height than `b`, exactly.
  [[nodiscard]] bool is_higher(Point a, Point b) const {
    return cross_sign(end(kRight), end(kLeft), b, a) < 0;
  }

  /// A vertex's place in the order of the far subpolygon's boundary, from the right end to the
  /// left.
  [[nodiscard]] std::uint32_t rank(VertexId vertex) const {
    const std::uint32_t rank = raw(vertex) - raw(right_vertex_);
    return raw(vertex) >= raw(right_vertex_) ? rank : rank + polygon_->component().points.size();
  }

  /// Negative if `x` is nearer by way of `s`, positive if by way of `t`, and 0 if the rounding of
  /// the distances cannot tell. This is the one place that decides what is a tie.
  ///
  /// The value is the difference of the squared distances, which is nearly linear in `x`.
  [[nodiscard]] double compare(const Anchor& s, const Anchor& t, Point x) const {
    ++work_done.comparisons;
    const auto [difference, sum] = Metric::distances(s.point, t.point, x);
    const double offsets = s.offset + t.offset;
    // Offsets come from distances to the diagonal's ends, and carry the rounding of those.
    const double scale = taxicab(s.point - t.point) +
                         (offsets > 0 ? offsets + sum + taxicab(end(kLeft) - end(kRight)) : 0);
    const double lead = (s.offset - t.offset) + difference;
    return std::abs(lead) <= simple::kTie * Metric::kRoughness * scale ? 0 : lead * (offsets + sum);
  }

  /// `compare` for two sites, at a point on the diagonal.
  [[nodiscard]] double compare(const Funnel& s, const Funnel& t, Point x) const {
    return compare(tangent_on_portal(s, x), tangent_on_portal(t, x), x);
  }

  /// For the checkers: whether one distance to a point near the diagonal is less than another by
  /// more than rounding could explain.
  [[nodiscard]] bool is_clearly_less(double distance, double other) const {
    return other - distance > simple::kClearLead * (other + taxicab(end(kLeft) - end(kRight))) +
                                  simple::kConstructionError * resolution(end(kRight), end(kLeft));
  }

 private:
  const SimplePolygon<Metric>* polygon_;
  SubpolygonId near_;
  VertexId right_vertex_;
  ByHand<Point> ends_;
  Point direction_;
};

}  // namespace nearway
