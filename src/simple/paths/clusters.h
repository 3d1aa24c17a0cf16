// A *cluster* is a largest subpolygon of at most `simple::kClusterSize` triangles, and its *doors*
// are the diagonals around it. Shortest-path trees never leave their cluster, so the larger
// subpolygons need no trees of their own.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "base/check.h"
#include "base/lazy.h"
#include "search/switches.h"
#include "simple/paths/path_trees.h"

namespace nearway {

enum class ClusterId : std::uint32_t {};

class Clusters {
 public:
  /// A diagonal round a cluster. It is the portal of `subpolygon`, which is made of whole clusters.
  struct Door {
    SubpolygonId subpolygon;
    ClusterId cluster;
    Lazy<PathTrees> trees = {};
  };

  struct Cluster {
    SubpolygonId subpolygon{};
    int level = 0;
    std::uint32_t triangles = 0;
    std::vector<Door> doors = {};
    /// The trees of the portals within the cluster, for each level below the cluster's own.
    std::vector<Lazy<PathTrees>> levels = {};
  };

  /// A triangle's cluster, and its position among that cluster's triangles.
  struct Seat {
    std::uint32_t cluster_number : 21;
    std::uint32_t position : 11;

    [[nodiscard]] ClusterId cluster() const { return ClusterId{cluster_number}; }
  };

  /// The polygon and its decomposition must outlive the clusters.
  Clusters(const Component& polygon, const Decomposition& decomposition,
           PathTrees::DistanceFunction distance, const Switches& switches);

  [[nodiscard]] const Decomposition& decomposition() const { return decomposition_; }
  [[nodiscard]] std::size_t size() const { return clusters_.size(); }
  const Cluster& operator[](ClusterId id) const { return clusters_[id]; }
  [[nodiscard]] Seat seat(TriangleId triangle) const { return seats_[triangle]; }

  /// The door that is the portal of a subpolygon. The subpolygon must be made of whole clusters.
  [[nodiscard]] const Door& door(SubpolygonId subpolygon) const;

  /// The trees from a door's ends. Most trees are never needed, so each is built when it first is.
  [[nodiscard]] const PathTrees& trees(const Door& door) const {
    return door.trees.get([&] {
      return PathTrees(plot(clusters_[door.cluster]), {&door.subpolygon, 1});
    });
  }

  /// The trees of all the portals at one level within a cluster.
  [[nodiscard]] const PathTrees& trees(const Cluster& cluster, int level) const {
    NEARWAY_ASSERT(level > cluster.level);
    return cluster.levels[level - cluster.level - 1].get([&] { return grow(cluster, level); });
  }

  /// Reports a fault unless each triangle has a seat of its own, and the doors come in pairs.
  void check() const;

 private:
  /// Makes the clusters, and returns the subpolygons that are made of whole clusters.
  std::vector<SubpolygonId> divide(std::uint32_t most_triangles);
  [[nodiscard]] PathTrees::Plot plot(const Cluster& cluster) const;
  [[nodiscard]] PathTrees grow(const Cluster& cluster, int level) const;

  const Component& polygon_;
  const Decomposition& decomposition_;
  PathTrees::DistanceFunction distance_;
  bool checks_invariants_;
  IdVector<TriangleId, Seat> seats_;
  IdVector<ClusterId, Cluster> clusters_;
};

}  // namespace nearway
