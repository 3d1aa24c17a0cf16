// The goal of a search for one place.
#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

#include "holes/outward/outward.h"

namespace nearway {

template <class Metric>
class OnePlace : public Goal<Metric> {
 public:
  /// No path longer than `limit` is wanted.
  OnePlace(const HalfEdges& mesh, Place place, double limit = kInfinity)
      : mesh_(mesh),
        place_(place),
        rank_(mesh.pocket(place.triangle).rank),
        ball_{Metric::embed(place.point)},
        shortest_(limit) {
    mesh.for_each_home(place, [&](TriangleId home) {
      if (home != place.triangle) other_homes_.push_back(home);
    });
  }

  /// Where the shortest path so far last bends, or starts.
  [[nodiscard]] const std::optional<Lamp<Metric>>& last() const { return last_; }

  [[nodiscard]] double limit() const { return shortest_; }
  [[nodiscard]] std::span<const Ball<Metric>> balls() const { return {&ball_, 1}; }
  [[nodiscard]] bool may_lie_in(TriangleId mouth) const { return mesh_.pocket(mouth).holds(rank_); }

  void visit(TriangleId triangle, const Beam<Metric>& beam) {
    const bool is_home =
        triangle == place_.triangle || std::ranges::count(other_homes_, triangle) > 0;
    if (!is_home || !beam.shines_on(place_.point)) return;
    const double distance = distance_via<Metric>(beam.from, place_.point);
    if (last_ ? distance >= shortest_ : distance > shortest_) return;
    shortest_ = distance;
    last_ = beam.from;
  }

 private:
  const HalfEdges& mesh_;
  Place place_;
  std::vector<TriangleId> other_homes_;
  std::uint32_t rank_;
  Ball<Metric> ball_;
  double shortest_;
  std::optional<Lamp<Metric>> last_;
};

}  // namespace nearway
