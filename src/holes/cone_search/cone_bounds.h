// Lower bounds on the paths that go on through a cone, where it crosses an edge.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "holes/cone_search/goal.h"
#include "holes/core/measured_mesh.h"

namespace nearway {

/// The stretch of the edge that the cone crosses is first widened by its rounding. Lengths to
/// points of the stretch are taken from the flat triangle that has the same three sides. On the
/// sphere the true ones are no shorter (Toponogov's theorem), so the bounds hold there too.
template <class Metric>
class ConeBounds {
 public:
  [[gnu::flatten]] ConeBounds(const MeasuredMesh<Metric>& mesh, HalfEdgeId id,
                              const EmbeddedRoot<Metric>& root, Point left, Point right)
      : offset_(root.offset), length_(mesh.length(edge_of(id))) {
    const HalfEdge& edge = mesh[id];
    const std::array vertices{edge.left, edge.right};
    const std::array rays{left, right};
    const typename Metric::View view(root.point);
    const std::array to{view.to(mesh.point(edge.left)), view.to(mesh.point(edge.right))};
    for (const unsigned end : {0U, 1U}) {
      const Point near = mesh.point(vertices[end]);
      ends_[end] = mesh.embedded(vertices[end]);
      if (rays[end] != near) {
        const Point far = mesh.point(vertices[1 - end]);
        ends_[end] = Metric::embed_between(
            near, far, least_fraction(view.to(rays[end]), {to[end], to[1 - end]}));
        gaps_[end] = Metric::rough_distance(ends_[end], mesh.embedded(vertices[end]));
      }
      ways_[end] = Metric::rough_distance(root.embedded, ends_[end]);
    }
    width_ = std::max(0.0, length_ - gaps_[0] - gaps_[1]);
    margin_ = mesh.margin(offset_ + ways_[0] + length_);
  }

  /// Whether known paths to the edge's left and right ends make the way round one of those ends
  /// clearly shorter, all across the stretch (Xin and Wang 2009).
  [[nodiscard]] bool is_dominated(double to_left, double to_right) const {
    return to_left + length_ - gaps_[1] + margin_ < offset_ + ways_[1] ||
           to_right + length_ - gaps_[0] + margin_ < offset_ + ways_[0];
  }

  /// A bound on the whole path, given bounds on what remains of it from the edge's two ends.
  [[nodiscard]] double least(double from_left, double from_right) const {
    const double along = std::clamp((from_left - from_right + length_) / 2 - gaps_[0], 0.0, width_);
    const double remaining =
        std::max(from_left - gaps_[0] - along, from_right - gaps_[1] - (width_ - along));
    // Stewart's theorem.
    const double fraction = width_ > 0 ? along / width_ : 0;
    const double square = (1 - fraction) * ways_[0] * ways_[0] + fraction * ways_[1] * ways_[1] -
                          along * (width_ - along) - margin_ * (ways_[0] + ways_[1]);
    return offset_ + std::sqrt(std::max(0.0, square)) + remaining;
  }

  /// A bound on the whole path, if it ends in the ball.
  [[nodiscard]] double least(const Ball<Metric>& ball, const EmbeddedRoot<Metric>& root) const {
    const std::array on{Metric::rough_distance(ends_[0], ball.centre),
                        Metric::rough_distance(ends_[1], ball.centre)};
    // The length is convex along the stretch, so it is least at an end from which it rises.
    const double squared_width = width_ * width_;
    const double before = ways_[0] * ways_[0] - ways_[1] * ways_[1];
    const double after = on[0] * on[0] - on[1] * on[1];
    const std::array through{ways_[0] + on[0], ways_[1] + on[1]};
    const bool is_at_end =
        (squared_width + before) * on[0] + (squared_width + after) * ways_[0] < 0 ||
        (squared_width - before) * on[1] + (squared_width - after) * ways_[1] < 0;
    const double length = is_at_end ? std::min(through[0], through[1])
                                    : std::max((through[0] + through[1]) / 2 - width_,
                                               Metric::rough_distance(root.embedded, ball.centre));
    return offset_ + length - ball.radius;
  }

 private:
  /// The least fraction of the way from one end of an edge to the other at which a ray can cross
  /// it. All three are directions from the root.
  static double least_fraction(Point ray, std::array<Point, 2> ends) {
    const double error =
        Metric::View::kRounding * taxicab(ray) * (taxicab(ends[0]) + taxicab(ends[1]));
    const double before = std::abs(cross(ray, ends[0]));
    return before > error ? (before - error) / (before + std::abs(cross(ray, ends[1])) + error) : 0;
  }

  double offset_;
  double length_;
  double width_;
  double margin_;
  /// The stretch's left and right ends, and how far each is from the edge's end and from the root.
  std::array<typename Metric::Vector, 2> ends_;
  std::array<double, 2> gaps_{};
  std::array<double, 2> ways_;
};

}  // namespace nearway
