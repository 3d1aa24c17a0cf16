// A component's visibility graph and landmarks, once the policy has called for them.
#pragma once

#include <atomic>

#include "holes/visibility_graph/graph_search.h"
#include "holes/visibility_graph/landmarks.h"

namespace nearway {

template <class Metric>
class LazyGraph {
 public:
  explicit LazyGraph(const SearchSpace<Metric>& space) : space_(space), policy_(space.policy) {}

  /// These two are null while pairs should do without. Only `review` changes them.
  [[nodiscard]] const VisibilityGraph<Metric>* graph() const {
    return serves_pairs_ ? graph_.find() : nullptr;
  }
  [[nodiscard]] const Landmarks<Metric>* landmarks() const { return landmarks_.find(); }

  /// Whatever spends steps on pairs must call this between its rounds, while no thread of its own
  /// is searching. `repeats` is how many times the pairs since the last review are expected again.
  void review(double repeats) const {
    double steps = pairs_account.review(repeats);
    if (!policy_.samples_graph(steps) && graph_.find() == nullptr) return;
    const VisibilityGraph<Metric>& graph = sampled();
    // Only the cheaper of the two is bought. The next pairs show whether the other is still wanted.
    const bool is_graph_first = !serves_pairs_ && !graph.has_overflowed() &&
                                policy_.buys_graph_first(steps, graph.forecast());
    if (!is_graph_first && landmarks() == nullptr && graph.size() > 0 &&
        policy_.builds_landmarks(steps)) {
      landmarks_.get([&] { return Landmarks<Metric>(space_, graph); });
      steps = 0;
    }
    serves_pairs_ = !graph.has_overflowed() &&
                    (serves_pairs_ || policy_.pairs_use_graph(steps, graph.forecast()));
  }

  /// The graph, if it pays for a matrix. `access_steps(graph)` is what its columns would take to
  /// get on it.
  [[nodiscard]] const VisibilityGraph<Metric>* graph_for_rows(const RowsForecast& job,
                                                              auto access_steps) const {
    const double spent = rows_account.review();
    if (!policy_.samples_graph(spent + job.without_graph())) return nullptr;
    const VisibilityGraph<Metric>& graph = sampled();
    if (graph.has_overflowed()) return nullptr;
    return policy_.rows_use_graph(job, spent, access_steps(graph), graph.forecast()) ? &graph
                                                                                     : nullptr;
  }

  Account pairs_account;
  Account rows_account;
  Pool<GraphSearch<Metric>> searches;

 private:
  /// A new graph has only a sample of its edges.
  const VisibilityGraph<Metric>& sampled() const {
    return graph_.get([&] { return VisibilityGraph<Metric>(space_); });
  }

  const SearchSpace<Metric>& space_;
  const Policy& policy_;
  Lazy<VisibilityGraph<Metric>> graph_;
  Lazy<Landmarks<Metric>> landmarks_;
  mutable std::atomic<bool> serves_pairs_ = false;
};

}  // namespace nearway
