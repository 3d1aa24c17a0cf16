// Where perpendiculars from a point meet some short chords.
#pragma once

#include <type_traits>
#include <utility>
#include <vector>

#include "geometry/globe.h"
#include "geometry/lonlat.h"
#include "geometry/plane.h"
#include "nearway/shape_index.h"
#include "search/site_tree.h"
#include "shapes/samples.h"

namespace nearway::shapes {

/// With the metric `Globe`, points are in degrees.
template <class Metric>
class Feet {
 public:
  /// No chord may be longer than `spacing`.
  Feet(std::vector<Chord> chords, double spacing)
      : chords_(std::move(chords)), half_(spacing / 2), tree_(middles()) {
    for (const Site& middle : middles()) embedded_.push_back(Metric::embed(middle.place.point));
  }

  /// The feet that are less than `most` from the point in a straight line, by no more than half the
  /// spacing, nearest first. If `most` is the distance along a path to the nearest end of a chord,
  /// no other foot can be nearer by a path.
  [[nodiscard]] std::vector<Approach> just_within(Point point, double most) const {
    const Point from = own(point);
    const auto embedded = Metric::embed(from);
    const double least = std::max(0.0, most - half_ * (1 + 0x1p-10));
    const double outer = Metric::chord_of(std::hypot(most, half_ * (1 + 0x1p-10)));
    const double inner = Metric::chord_of(std::min(least, Metric::kLongestChord)) * (1 - 0x1p-30);
    std::vector<Approach> feet;
    const auto try_chord = [&](const Site& middle) {
      const auto id = static_cast<std::size_t>(middle.id);
      if (squared_chord(embedded_[id], embedded) > outer * outer) return;
      const Chord& chord = chords_[id];
      const typename Metric::Ruler ruler(own(chord.from), own(chord.to));
      const auto [along, height] = ruler.foot(from);
      if (along > 0 && along < ruler.length() && least <= height && height < most)
        feet.push_back({chord.site, height, between(chord.from, chord.to, along / ruler.length())});
    };
    tree_.buckets_near(
        embedded, [&](double square) { return square <= outer * outer; },
        [&](std::span<const Site> bucket) { std::ranges::for_each(bucket, try_chord); },
        [&](const auto& box) { return box.squared_chord_to_farthest(embedded) >= inner * inner; });
    std::ranges::stable_sort(feet, {}, &Approach::distance);
    return feet;
  }

 private:
  static Point own(Point point) {
    return std::is_same_v<Metric, Plane> ? point : Octahedron::point_of(unit_vector(point));
  }

  [[nodiscard]] std::vector<Site> middles() const {
    std::vector<Site> sites;
    for (const Chord& chord : chords_)
      sites.push_back({{own(between(chord.from, chord.to, 0.5))}, std::ssize(sites)});
    return sites;
  }

  std::vector<Chord> chords_;
  double half_;
  KdTree<Metric> tree_;
  std::vector<typename Metric::Vector> embedded_;  ///< The chords' middles.
};

}  // namespace nearway::shapes
