// The way from any place to the gate of any subpolygon that holds it. Within a cluster a tree has
// it. Otherwise a tree leads to one of the cluster's doors, and an hourglass from there.
#pragma once

#include <vector>

#include "geometry/place.h"
#include "simple/paths/clusters.h"
#include "simple/paths/hourglass.h"
#include "simple/paths/path.h"

namespace nearway {

template <class Metric>
class Gateways {
 public:
  /// The polygon and its decomposition must outlive this.
  Gateways(const Component& polygon, const Decomposition& decomposition,
           std::uint32_t cluster_size);

  /// To the gate at that level. O(log² m), as is `way`.
  [[nodiscard]] Funnel funnel(int level, Place from) const {
    const auto [fork, hourglass] = set_out(level, from);
    if (hourglass == nullptr) return make_funnel<Metric>(from.point, fork);
    return hourglass->template extend<Metric>(make_funnel<Metric>(from.point, fork));
  }

  [[nodiscard]] Way way(int level, Place from, Hand end) const;

 private:
  /// An hourglass, with the runs that its paths begin with.
  struct Corridor {
    std::vector<KeptRun> runs;
    Hourglass hourglass;
  };

  /// From one cluster to the gate at one level.
  struct Gateway {
    const Clusters::Door* door = nullptr;
    /// The same diagonal, as a door of the next cluster. Null if it is the gate.
    const Clusters::Door* beyond = nullptr;
    Lazy<Corridor> corridor = {};
  };

  struct Start {
    Fork fork;
    const Hourglass* hourglass = nullptr;
  };

  [[nodiscard]] Start set_out(int level, Place from) const {
    const Clusters::Seat seat = clusters_.seat(from.triangle);
    const Clusters::Cluster& cluster = clusters_[seat.cluster()];
    if (level > cluster.level)
      return {clusters_.trees(cluster, level).fork(seat.position, from.point)};
    const Gateway& gateway = gateways_[seat.cluster()][level];
    const Corridor* corridor = gateway.corridor.find();
    if (corridor == nullptr && gateway.beyond != nullptr) corridor = open(level, gateway);
    return {clusters_.trees(*gateway.door).fork(seat.position, from.point),
            corridor == nullptr ? nullptr : &corridor->hourglass};
  }

  void spread(const Clusters::Door& gate);
  const Corridor* open(int level, const Gateway& gateway) const;
  [[nodiscard]] Corridor corridor_of(int level, const Gateway& gateway) const;

  Clusters clusters_;
  IdVector<ClusterId, std::vector<Gateway>> gateways_;
};

}  // namespace nearway
