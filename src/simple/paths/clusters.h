// A *cluster* is a largest subpolygon of at most so many triangles, and its *doors* are the
// diagonals around it. Shortest-path trees never leave their cluster, so the larger levels add
// none.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "base/lazy.h"
#include "simple/paths/path_trees.h"

namespace nearway {

enum class ClusterId : std::uint32_t {};

class Clusters {
 public:
  static constexpr std::uint32_t kUsualSize = 256;

  /// Each is the gate of one subpolygon that is made of whole clusters.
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
    /// The trees of the gates within it.
    std::vector<Lazy<PathTrees>> levels = {};
  };

  struct Seat {
    std::uint32_t cluster_number : 21;
    std::uint32_t position : 11;

    [[nodiscard]] ClusterId cluster() const { return ClusterId{cluster_number}; }
  };

  /// The polygon and its decomposition must outlive this.
  Clusters(const Component& polygon, const Decomposition& decomposition,
           PathTrees::DistanceFunction distance, std::uint32_t most_triangles);

  [[nodiscard]] const Decomposition& decomposition() const { return decomposition_; }
  [[nodiscard]] std::size_t size() const { return clusters_.size(); }
  const Cluster& operator[](ClusterId id) const { return clusters_[id]; }
  [[nodiscard]] Seat seat(TriangleId triangle) const { return seats_[triangle]; }

  /// The gate of a subpolygon that is made of whole clusters.
  [[nodiscard]] const Door& door(SubpolygonId subpolygon) const;

  /// Most trees are never needed, so each waits until it is.
  [[nodiscard]] const PathTrees& trees(const Door& door) const {
    return door.trees.get([&] {
      return PathTrees(plot(clusters_[door.cluster]), {&door.subpolygon, 1});
    });
  }

  /// For a level below the cluster's own.
  [[nodiscard]] const PathTrees& trees(const Cluster& cluster, int level) const {
    return cluster.levels[level - cluster.level - 1].get([&] { return grow(cluster, level); });
  }

 private:
  /// Returns the subpolygons that are made of whole clusters.
  std::vector<SubpolygonId> divide(std::uint32_t most_triangles);
  [[nodiscard]] PathTrees::Plot plot(const Cluster& cluster) const;
  [[nodiscard]] PathTrees grow(const Cluster& cluster, int level) const;

  const Component& polygon_;
  const Decomposition& decomposition_;
  PathTrees::DistanceFunction distance_;
  IdVector<TriangleId, Seat> seats_;
  IdVector<ClusterId, Cluster> clusters_;
};

}  // namespace nearway
