// Shortest paths on the visibility graph, from one place to the core vertices: Dijkstra's
// algorithm, or A*.
#pragma once

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

#include "holes/visibility_graph/vertex_queue.h"

namespace nearway {

/// Its space is kept from run to run.
template <class Metric>
class GraphSearch {
 public:
  /// `access(key)` gives some more access edges, or none if it has given all up to that key.
  /// `remaining(id)` is a lower bound on the rest of the way. `settle(id, distance)` hears of
  /// each vertex in turn, and returns the length beyond which no path is wanted.
  ///
  /// The search may run ahead of its queue by `lead`, along walls to vertices that it has not yet
  /// reached. Each of those is settled again if a shorter path comes.
  void run(const VisibilityGraph<Metric>& graph, auto access, auto remaining, auto settle,
           double lead = -kInfinity) {
    start(graph.size());
    double limit = kInfinity;
    CoreId ahead = kNo<CoreId>;
    const auto relax = [&](CoreId id, double distance, Way way, bool is_wall) {
      if (!is_shorter(distance, distances_[id])) [[likely]]
        return;
      const bool is_new = distances_[id] == kInfinity;
      if (is_new) {
        reached_.push_back(id);
        remaining_[id] = remaining(id);
      }
      distances_[id] = distance;
      ways_[id] = way;
      const double key = distance + remaining_[id];
      if (key > limit) return;
      if (is_wall && is_new && ahead == kNo<CoreId> && key <= passed_ + lead) {
        ahead = id;
      } else {
        queue_.set(id, key);
      }
    };
    const auto has_next = [&] {
      while (true) {
        const std::span<const AccessEdge> edges =
            access(queue_.empty() ? kInfinity : queue_.least());
        if (edges.empty()) return !queue_.empty() && queue_.least() <= limit;
        for (const AccessEdge& edge : edges)
          relax(edge.head, edge.length, {kNo<CoreId>, edge.back}, false);
      }
    };
    while (ahead != kNo<CoreId> || has_next()) {
      const CoreId id = ahead != kNo<CoreId> ? std::exchange(ahead, kNo<CoreId>) : pop(graph);
      stop_point();
      const double distance = distances_[id];
      limit = settle(id, distance);
      graph.for_each_onward(id, ways_[id].back, [&](const auto& edge) {
        relax(edge.head, distance + edge.length, {id, edge.back}, edge.is_wall());
      });
    }
  }

  /// Every path with a smaller key than this has been found.
  [[nodiscard]] double passed() const { return passed_; }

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

  void start(std::size_t vertices) {
    for (const CoreId id : reached_) distances_[id] = kInfinity;
    reached_.clear();
    passed_ = 0;
    queue_.start(vertices);
    distances_.resize(std::max(distances_.size(), vertices), kInfinity);
    remaining_.resize(distances_.size());
    ways_.resize(distances_.size());
  }

  [[gnu::always_inline]] CoreId pop(const VisibilityGraph<Metric>& graph) {
    ++work_done.graph_vertices;
    passed_ = queue_.least();
    const CoreId id = queue_.pop();
    if (!queue_.empty()) graph.prefetch(queue_.first(), ways_[queue_.first()].back);
    return id;
  }

  double passed_ = 0;
  IdVector<CoreId, double> distances_;
  IdVector<CoreId, double> remaining_;
  IdVector<CoreId, Way> ways_;
  std::vector<CoreId> reached_;
  VertexQueue queue_;
};

}  // namespace nearway
