// The way from any place to the gate of any subpolygon that holds it. Within a cluster a tree has
// it. Otherwise a tree leads to one of the cluster's doors, and an hourglass from there.
#pragma once

#include <deque>
#include <optional>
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
  /// From one cluster to the gate at one level.
  struct Gateway {
    const PathTrees* door = nullptr;
    /// None if the door is that gate.
    std::optional<Hourglass> hourglass;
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
    return {gateway.door->fork(seat.position, from.point),
            gateway.hourglass ? &*gateway.hourglass : nullptr};
  }

  void spread(const Clusters::Door& gate, std::deque<KeptRun>& runs);

  Clusters clusters_;
  IdVector<ClusterId, std::vector<Gateway>> gateways_;
  /// Gate by gate.
  std::vector<std::deque<KeptRun>> runs_;
};

}  // namespace nearway
