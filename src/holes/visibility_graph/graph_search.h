// Shortest paths on the visibility graph, from one place to the core vertices: Dijkstra's
// algorithm, or A*.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "holes/visibility_graph/vertex_queue.h"

namespace nearway {

/// Its space is kept from run to run.
template <class Metric>
class GraphSearch {
 public:
  /// `remaining(id)` is a lower bound on the rest of the way. `settle(id, distance)` hears of
  /// each vertex in turn, and returns the length beyond which no path is wanted.
  void run(const VisibilityGraph<Metric>& graph, std::span<const AccessEdge> access, auto remaining,
           auto settle) {
    for (const CoreId id : reached_) distances_[id] = kInfinity;
    reached_.clear();
    queue_.start(graph.size());
    distances_.resize(std::max(distances_.size(), graph.size()), kInfinity);
    remaining_.resize(distances_.size());
    ways_.resize(distances_.size());
    double limit = kInfinity;
    const auto relax = [&](CoreId id, double distance, Way way) {
      if (!is_shorter(distance, distances_[id])) [[likely]]
        return;
      if (distances_[id] == kInfinity) {
        reached_.push_back(id);
        remaining_[id] = remaining(id);
      }
      distances_[id] = distance;
      ways_[id] = way;
      if (distance + remaining_[id] <= limit) queue_.set(id, distance + remaining_[id]);
    };
    for (const AccessEdge& edge : access) relax(edge.head, edge.length, {kNo<CoreId>, edge.back});
    while (!queue_.empty() && queue_.least() <= limit) {
      const CoreId id = queue_.pop();
      if (!queue_.empty()) graph.prefetch(queue_.first(), ways_[queue_.first()].back);
      stop_point();
      ++work_done.graph_vertices;
      const double distance = distances_[id];
      limit = settle(id, distance);
      graph.for_each_onward(id, ways_[id].back, [&](const auto& edge) {
        relax(edge.head, distance + edge.length, {id, edge.back});
      });
    }
  }

  [[nodiscard]] double distance(CoreId id) const { return distances_[id]; }

  /// The last run's cost, in the steps of a cone search. A vertex costs about two.
  [[nodiscard]] std::size_t steps() const { return 2 * reached_.size(); }

  /// The core vertex before one on its path, or none.
  [[nodiscard]] CoreId previous(CoreId id) const { return ways_[id].id; }

 private:
  /// How a path reaches a vertex: from which core vertex, if any, and from what direction.
  struct Way {
    CoreId id;
    std::optional<Bearing> back;
  };

  IdVector<CoreId, double> distances_;
  IdVector<CoreId, double> remaining_;
  IdVector<CoreId, Way> ways_;
  std::vector<CoreId> reached_;
  VertexQueue queue_;
};

}  // namespace nearway
