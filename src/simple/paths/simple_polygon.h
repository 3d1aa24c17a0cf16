// A simple polygon, prepared for distances and paths between any two of its points.
#pragma once

#include "base/work.h"
#include "geometry/place.h"
#include "simple/paths/decomposition.h"
#include "simple/paths/gateways.h"

namespace nearway {

/// What changes the work in a simple polygon, and no answer. Tests force each both ways.
struct Tuning {
  std::uint32_t cluster_size = Clusters::kUsualSize;
  /// Whether envelopes pass over the sites that their reaches show to lie behind others.
  bool skips_hidden = true;
  /// An envelope of no more sites is searched without a forest.
  std::uint32_t most_scanned = 0;
  /// Whether a forest that follows an update takes its bisectors' ends from the one before.
  bool recalls_ends = true;
};

template <class Metric>
class SimplePolygon {
 public:
  /// The component must be simple, and must outlive this.
  explicit SimplePolygon(const Component& component, Tuning tuning = {})
      : component_(component),
        tuning_(tuning),
        decomposition_(component),
        gateways_(component, decomposition_, tuning.cluster_size) {}

  [[nodiscard]] const Component& component() const { return component_; }
  [[nodiscard]] Tuning tuning() const { return tuning_; }
  [[nodiscard]] const Decomposition& decomposition() const { return decomposition_; }

  /// The funnel to the gate of the subpolygon, at that level, that holds the place. O(log² m).
  [[nodiscard]] Funnel funnel(int level, Place from) const { return gateways_.funnel(level, from); }

  /// The distance between the sources of two funnels that face each other. O(log² m).
  [[nodiscard]] double distance(const Funnel& from, const Funnel& to) const {
    ++work_done.distances;
    return length<Metric>(bridge(from, to));
  }

  [[nodiscard]] double distance(Place from, Place to) const {
    if (from.triangle == to.triangle) {
      ++work_done.distances;
      return Metric::distance(from.point, to.point);
    }
    const int level = decomposition_.parting_level(from.triangle, to.triangle);
    return distance(funnel(level, from), funnel(level, to));
  }

  [[nodiscard]] Path path(Place from, Place to) const {
    if (from.triangle == to.triangle) return {from.point, to.point, {}, {}};
    const int level = decomposition_.parting_level(from.triangle, to.triangle);
    const Funnel near = funnel(level, from);
    const Funnel far = funnel(level, to);
    const Bridge crossing = bridge(near, far);
    const auto leg = [&](Place end, const Funnel& its_funnel, const Piece& exit) {
      const Way way = gateways_.way(level, end, exit.hand);
      const int unused =
          its_funnel.chains[exit.hand].size() - std::abs(piece_number(its_funnel, exit));
      return Path::Leg{way, 0, way.size() - unused};
    };
    return {from.point, to.point, leg(from, near, crossing.from), leg(to, far, crossing.to)};
  }

 private:
  const Component& component_;
  Tuning tuning_;
  Decomposition decomposition_;
  Gateways<Metric> gateways_;
};

}  // namespace nearway
