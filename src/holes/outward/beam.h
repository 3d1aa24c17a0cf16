// The rays from one anchor between two points, and bounds on the paths that begin with them.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "geometry/anchor.h"
#include "geometry/vector_box.h"
#include "holes/outward/terrain.h"

namespace nearway {

/// Where a beam starts.
template <class Metric>
struct Lamp : Anchor {
  typename Metric::Vector embedded;
  VertexId vertex = kNo<VertexId>;  ///< None at a source.
  std::uint32_t source = 0;
};

/// Sites lie no farther than `radius` from the centre, in a straight line.
template <class Metric>
struct Ball {
  typename Metric::Vector centre;
  double radius = 0;
};

/// Its edges included. Exact predicates decide what it holds, so it reaches only by true paths.
template <class Metric>
struct Beam {
  using Vector = typename Metric::Vector;

  const Lamp<Metric>& from;
  Point left;
  Point right;
  /// Whether the anchor sees all of the triangle, so that the two points mean nothing.
  bool is_whole = false;
  double margin = 0;

  [[nodiscard]] bool shines_on(Point point) const {
    return is_whole || (Metric::orientation(from.point, left, point) <= 0 &&
                        Metric::orientation(from.point, right, point) >= 0);
  }

  /// For telling quickly that it misses a box.
  struct Sides {
    std::array<HalfSpace<Vector>, 2> halves{};
    double margin = 0;

    [[nodiscard]] bool may_hold(const VectorBox<Vector>& box) const {
      return box.meets(halves[0], margin) && box.meets(halves[1], margin);
    }
  };

  [[nodiscard]] Sides sides() const {
    if (is_whole) return {};
    Sides sides{{Metric::left_of(from.point, left), Metric::left_of(from.point, right)}, margin};
    for (double& coordinate : sides.halves[0].normal) coordinate = -coordinate;
    return sides;
  }
};

/// The stretch of an edge that a beam crosses, widened by its rounding.
///
/// Lengths to points within it are taken from the flat triangle that has the same three sides. On
/// the sphere the true ones are no shorter (Toponogov's theorem), so the bounds hold there too.
template <class Metric>
class Crossing {
 public:
  Crossing(const Terrain<Metric>& terrain, HalfEdgeId id, const Lamp<Metric>& from, Point left,
           Point right)
      : offset_(from.offset), length_(terrain.length(edge_of(id))) {
    const HalfEdge& edge = terrain.mesh()[id];
    const std::array vertices{edge.left, edge.right};
    const std::array rays{left, right};
    for (const unsigned end : {0U, 1U}) {
      const Point near = terrain.mesh().point(vertices[end]);
      ends_[end] = terrain.embedded(vertices[end]);
      if (rays[end] != near) {
        const Point far = terrain.mesh().point(vertices[1 - end]);
        ends_[end] = Metric::embed(
            Metric::between(near, far, least_fraction(from.point, rays[end], near, far)));
        gaps_[end] = Metric::rough_distance(ends_[end], terrain.embedded(vertices[end]));
      }
      ways_[end] = Metric::rough_distance(from.embedded, ends_[end]);
    }
    width_ = std::max(0.0, length_ - gaps_[0] - gaps_[1]);
    margin_ = terrain.margin(offset_ + ways_[0] + length_);
  }

  /// Whether known paths to the edge's left and right ends make one of the ways round them clearly
  /// shorter, all across it (Xin and Wang).
  [[nodiscard]] bool is_outflanked(double to_left, double to_right) const {
    return to_left + length_ - gaps_[1] + margin_ < offset_ + ways_[1] ||
           to_right + length_ - gaps_[0] + margin_ < offset_ + ways_[0];
  }

  /// No path through it is shorter, if these much remain at least from the edge's two ends.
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

  /// No path through it to a ball is shorter.
  [[nodiscard]] double least(const Ball<Metric>& ball, const Lamp<Metric>& from) const {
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
                                               Metric::rough_distance(from.embedded, ball.centre));
    return offset_ + length - ball.radius;
  }

 private:
  /// The ray crosses the edge at least this far from `near` to `far`.
  static double least_fraction(Point anchor, Point through, Point near, Point far) {
    const typename Metric::View view(anchor);
    const Point ray = view.to(through);
    const std::array ends{view.to(near), view.to(far)};
    const double error =
        Metric::View::kRounding * taxicab(ray) * (taxicab(ends[0]) + taxicab(ends[1]));
    const double before = std::abs(cross(ray, ends[0]));
    return before > error ? (before - error) / (before + std::abs(cross(ray, ends[1])) + error) : 0;
  }

  double offset_;
  double length_;
  double width_;
  double margin_;
  /// Left and right: where it ends, how far that is from the edge's end, and from the anchor.
  std::array<typename Metric::Vector, 2> ends_;
  std::array<double, 2> gaps_{};
  std::array<double, 2> ways_;
};

}  // namespace nearway
