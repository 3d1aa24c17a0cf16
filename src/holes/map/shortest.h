// The shortest path to a point, among those that a search offers.
#pragma once

#include <algorithm>

#include "geometry/box.h"
#include "holes/map/window.h"

namespace nearway {

template <class Metric>
class Shortest {
 public:
  Shortest(const HalfEdges& mesh, Point point)
      : point_(point), rounding_(0x1p-47 * Metric::scale(mesh.largest_coordinate())) {}

  /// Offers the path through an anchor that sees the point.
  void operator()(const WaveAnchor& anchor) {
    if (anchor.offset >= length_) return;
    const double length = distance_via<Metric>(anchor, point_);
    if (length >= length_) return;
    length_ = length;
    anchor_ = anchor;
  }

  /// Infinite until a path has been offered.
  [[nodiscard]] double length() const { return length_; }
  [[nodiscard]] const WaveAnchor& anchor() const { return anchor_; }

  /// A function that says below what length a path is still of interest. One that is shorter only
  /// by rounding is not: at the centre of a circle, every site would have to be measured.
  [[nodiscard]] auto reach() const {
    return
        [this] { return std::max(length_ * (1 - 0x1p-31), length_ * (1 - 0x1p-40) - rounding_); };
  }

 private:
  Point point_;
  double rounding_;
  double length_ = kInfinity;
  WaveAnchor anchor_;
};

}  // namespace nearway
