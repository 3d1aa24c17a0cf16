// Axis-parallel boxes around embedded points, for lower bounds on distances.
#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>

namespace nearway {

template <class Vector>
double squared_chord(const Vector& a, const Vector& b) {
  double sum = 0;
  for (std::size_t i = 0; i < a.size(); ++i) sum += (a[i] - b[i]) * (a[i] - b[i]);
  return sum;
}

/// The squared chord of a distance, rounded up so that a point exactly that far is within it.
template <class Metric>
double squared_chord_of(double distance) {
  const double chord = Metric::chord_of(distance) * (1 + 0x1p-50);
  return chord * chord;
}

/// All that lies beyond `point`, in the direction of `normal`.
template <class Vector>
struct HalfSpace {
  Vector point;
  Vector normal;
};

template <class Vector>
class VectorBox {
 public:
  /// An empty box, which is infinitely far from everything.
  VectorBox() {
    low_.fill(std::numeric_limits<double>::infinity());
    high_.fill(-std::numeric_limits<double>::infinity());
  }

  bool operator==(const VectorBox&) const = default;

  void add(const Vector& point) { add(point, point); }
  void add(const VectorBox& box) { add(box.low_, box.high_); }

  /// The squared chord from a point to the box. Even after rounding, it is at most the
  /// `squared_chord` to any point that was added.
  [[nodiscard, gnu::always_inline]] double squared_chord_to(const Vector& point) const {
    Vector nearest;
    for (std::size_t i = 0; i < point.size(); ++i) {
      nearest[i] = std::min(std::max(point[i], low_[i]), high_[i]);
    }
    return squared_chord(nearest, point);
  }

  [[nodiscard]] double squared_diagonal() const { return squared_chord(low_, high_); }

  [[nodiscard]] const Vector& low() const { return low_; }
  [[nodiscard]] const Vector& high() const { return high_; }

  [[nodiscard]] Vector centre() const {
    Vector middle;
    for (std::size_t i = 0; i < middle.size(); ++i) middle[i] = (low_[i] + high_[i]) / 2;
    return middle;
  }

  [[nodiscard]] double squared_chord_to_farthest(const Vector& point) const {
    Vector farthest;
    for (std::size_t i = 0; i < point.size(); ++i)
      farthest[i] = point[i] - low_[i] > high_[i] - point[i] ? low_[i] : high_[i];
    return squared_chord(farthest, point);
  }

  /// False only if the box is outside by more than `margin`.
  [[nodiscard]] bool meets(const HalfSpace<Vector>& half, double margin) const {
    double most = 0;
    for (std::size_t i = 0; i < low_.size(); ++i) {
      const double normal = half.normal[i];
      most += std::max(normal * (high_[i] - half.point[i] + margin),
                       normal * (low_[i] - half.point[i] - margin));
    }
    return most >= 0;
  }

 private:
  void add(const Vector& low, const Vector& high) {
    for (std::size_t i = 0; i < low.size(); ++i) {
      low_[i] = std::min(low_[i], low[i]);
      high_[i] = std::max(high_[i], high[i]);
    }
  }

  Vector low_;
  Vector high_;
};

}  // namespace nearway
