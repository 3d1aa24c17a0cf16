#include "simple/voronoi/bisector.h"

#include <algorithm>

#include "base/check.h"
#include "base/first_false.h"
#include "geometry/plane.h"
#include "geometry/root.h"
#include "geometry/sphere.h"

namespace nearway {
namespace {

template <class Metric>
ByHand<Flank<Metric>> make_flanks(const Diagonal<Metric>& diagonal, const Funnel& right,
                                  const Funnel& left, Place end) {
  const Funnel funnel = diagonal.funnel(end);
  return {Flank(diagonal, right, kRight, funnel), Flank(diagonal, left, kLeft, funnel)};
}

}  // namespace

template <class Metric>
Bisector<Metric>::Bisector(const Diagonal<Metric>& diagonal, const Funnel& right,
                           const Funnel& left, const BisectorEnd& end)
    : diagonal_(&diagonal),
      end_(end),
      flanks_(make_flanks(diagonal, right, left, end_.place)),
      start_(at_height(0)) {
  for (Flank<Metric>& flank : flanks_) flank.start_at(start_);
}

template <class Metric>
Point Bisector<Metric>::at_height(double height) const {
  return find_point(
      [&](Point x) {
        return diagonal_->compare(flanks_[kRight].anchor_at(x), flanks_[kLeft].anchor_at(x), x);
      },
      flanks_[kRight].at_height(height), flanks_[kLeft].at_height(height));
}

template <class Metric>
auto Bisector<Metric>::extension(Hand hand, int i) const -> Extension {
  const Anchor before = flanks_[hand].anchor(i);
  const Anchor after = flanks_[hand].anchor(i + 1);
  return before.offset < after.offset ? Extension{before.point, after}
                                      : Extension{after.point, before};
}

/// Takes one extension from each flank, and returns the hand of the one that the bisector crosses
/// first (Observation 11).
template <class Metric>
Hand Bisector<Metric>::crossed_first(ByHand<int> next) const {
  const ByHand<Extension> rays = {extension(kRight, next[kRight]), extension(kLeft, next[kLeft])};
  for (const Hand hand : kHands) {
    // One ray meets the other's spoke before the other has begun.
    const Point later = rays[other(hand)].origin.point;
    if (diagonal_->is_higher(later, diagonal_->end(kRight)) &&
        diagonal_->is_higher(later, rays[hand].origin.point) &&
        turns(hand, rays[hand].behind, rays[hand].origin.point, later)) {
      return hand;
    }
  }
  // They cross. If that is on one site's side, the other's ray has already crossed the bisector.
  const auto& [s, t] = rays;
  const Point direction = t.origin.point - t.behind;
  const double slope = cross(s.origin.point - s.behind, direction);
  if (slope == 0) return kRight;
  const Point crossing =
      between(s.behind, s.origin.point, cross(t.behind - s.behind, direction) / slope);
  return diagonal_->compare(s.origin, t.origin, crossing) < 0 ? kLeft : kRight;
}

/// How many of the vertices before a given one belong to each flank: a selection from two ordered
/// lists.
template <class Metric>
ByHand<int> Bisector<Metric>::changes_before(int vertex) const {
  const int right = first_false(std::max(0, vertex - flanks_[kLeft].changes()),
                                std::min(vertex, flanks_[kRight].changes()), [&](int count) {
                                  return crossed_first({count, vertex - count - 1}) == kRight;
                                });
  return {right, vertex - right};
}

template <class Metric>
Point Bisector<Metric>::vertex(int i) const {
  NEARWAY_ASSERT(0 <= i && i < vertex_count());
  const ByHand<int> passed = changes_before(i);
  Hand hand = passed[kRight] < flanks_[kRight].changes() ? kRight : kLeft;
  if (hand == kRight && passed[kLeft] < flanks_[kLeft].changes()) hand = crossed_first(passed);

  const Extension ray = extension(hand, passed[hand]);
  const Anchor rival = flanks_[other(hand)].anchor(passed[other(hand)]);
  // The funnel lies in the triangle of the diagonal and the bisector's end.
  const auto span_to = [&](Point to) { return Plane::distance(ray.origin.point, to); };
  const double longest = std::max(
      {span_to(end_.place.point), span_to(diagonal_->end(kRight)), span_to(diagonal_->end(kLeft))});
  return find_point([&](Point x) { return diagonal_->compare(ray.origin, rival, x); },
                    ray.origin.point,
                    between(ray.behind, ray.origin.point, 1 + longest / span_to(ray.behind)));
}

template <class Metric>
Point intersection(const Bisector<Metric>& right, const Bisector<Metric>& left, double floor) {
  NEARWAY_ASSERT(right.diagonal() == left.diagonal() && do_cross(right, left));
  const Diagonal<Metric>& diagonal = right.diagonal();
  const Point right_end = right.end().place.point;
  const Point left_end = left.end().place.point;
  double high = std::min(diagonal.height(right_end), diagonal.height(left_end));
  double low = std::min(floor, high);
  const double step = std::max(resolution(right_end, left_end),
                               resolution(diagonal.end(kRight), diagonal.end(kLeft)));
  const auto overlap = [&](double height) {
    const double gap =
        diagonal.along(right.at_height(height)) - diagonal.along(left.at_height(height));
    return std::abs(gap) <= step ? 0 : gap;
  };

  // Binary search among each one's vertices leaves a range of heights with one arc of each.
  for (const Bisector<Metric>* bisector : {&right, &left}) {
    first_false(0, bisector->vertex_count(), [&](int i) {
      const double height = diagonal.height(bisector->vertex(i));
      if (height <= low || height >= high) return height <= low;
      const bool is_before = overlap(height) < 0;
      (is_before ? low : high) = height;
      return is_before;
    });
  }
  const double height = find_root(overlap, low, high, step);

  // Height fixes a point poorly on a bisector that runs nearly level, or where two sites nearly
  // tie over a wide area. Then the other bisector's point is the better one.
  const auto imbalance = [](const Bisector<Metric>& on, Point x) {
    return std::abs(on.distance(kRight, x) - on.distance(kLeft, x));
  };
  const Point on_right = right.at_height(height);
  const Point on_left = left.at_height(height);
  return imbalance(left, on_right) <= imbalance(right, on_left) ? on_right : on_left;
}

template class Bisector<Plane>;
template class Bisector<Sphere>;
template Point intersection(const Bisector<Plane>&, const Bisector<Plane>&, double);
template Point intersection(const Bisector<Sphere>&, const Bisector<Sphere>&, double);

}  // namespace nearway
