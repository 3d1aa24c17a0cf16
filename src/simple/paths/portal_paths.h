// The shortest paths from any place to the portal of any subpolygon that holds the place, after
// Guibas and Hershberger (1989). If the portal is within the place's cluster, a tree has the paths.
// Otherwise a tree leads to one of the cluster's doors, and an hourglass from there.
#pragma once

#include <vector>

#include "geometry/place.h"
#include "simple/paths/clusters.h"
#include "simple/paths/hourglass.h"
#include "simple/paths/path.h"

namespace nearway {

template <class Metric>
class PortalPaths {
 public:
  /// The polygon and its decomposition must outlive this object.
  PortalPaths(const Component& polygon, const Decomposition& decomposition,
              const Switches& switches);

  /// The funnel from a place to its portal at a level. O(log² m).
  [[nodiscard]] Funnel funnel(int level, Place from) const {
    const auto [fork, hourglass] = set_out(level, from);
    if (hourglass == nullptr) return make_funnel<Metric>(from.point, fork);
    return hourglass->template extend<Metric>(make_funnel<Metric>(from.point, fork));
  }

  /// The corners from a place to one end of its portal at a level. O(log² m).
  [[nodiscard]] Way way(int level, Place from, Hand end) const;

  /// Reports a fault unless the exits of every cluster lead to each portal round it. Trees and
  /// hourglasses are checked when they are built.
  void check() const;

 private:
  /// An hourglass, with the runs that its paths begin with.
  struct Corridor {
    std::vector<KeptRun> runs;
    Hourglass hourglass;
  };

  /// The door by which paths leave one cluster for the portal at one level.
  struct Exit {
    const Clusters::Door* door = nullptr;
    /// The same diagonal, as a door of the next cluster. Null if the door is the portal itself.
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
    const Exit& exit = exits_[seat.cluster()][level];
    const Corridor* corridor = exit.corridor.find();
    if (corridor == nullptr && exit.beyond != nullptr) corridor = open(level, exit);
    return {clusters_.trees(*exit.door).fork(seat.position, from.point),
            corridor == nullptr ? nullptr : &corridor->hourglass};
  }

  void spread(const Clusters::Door& portal);
  const Corridor* open(int level, const Exit& exit) const;
  [[nodiscard]] Corridor corridor_of(int level, const Exit& exit) const;

  Clusters clusters_;
  bool checks_invariants_;
  /// By cluster, and then by level.
  IdVector<ClusterId, std::vector<Exit>> exits_;
};

}  // namespace nearway
