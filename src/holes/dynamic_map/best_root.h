// The root that gives the shortest path to a point, among those that are offered.
#pragma once

#include "geometry/box.h"
#include "holes/core/cone.h"
#include "holes/core/measured_mesh.h"

namespace nearway {

template <class Metric>
class BestRoot {
 public:
  BestRoot(const MeasuredMesh<Metric>& mesh, Point point)
      : point_(point), margins_(mesh.margins()) {}

  /// Offers the path through a root that sees the point.
  void operator()(const Root& root) {
    if (root.offset >= length_) return;
    const double length = distance_via<Metric>(root, point_);
    if (length >= length_) return;
    length_ = length;
    root_ = root;
  }

  /// Infinite until a path has been offered.
  [[nodiscard]] double length() const { return length_; }
  [[nodiscard]] const Root& root() const { return root_; }

  /// A function that says below what length a path is still of interest. One that is shorter only
  /// by rounding is not: at the centre of a circle, every site would have to be measured.
  [[nodiscard]] auto limit() const {
    return [this] { return margins_.to_beat(length_); };
  }

 private:
  Point point_;
  Margins margins_;
  double length_ = kInfinity;
  Root root_;
};

}  // namespace nearway
