// A component's visibility graph and landmarks, once the policy has called for them.
#pragma once

#include <atomic>

#include "holes/visibility_graph/graph_search.h"
#include "holes/visibility_graph/landmarks.h"

namespace nearway {

template <class Metric>
class LazyGraph {
 public:
  explicit LazyGraph(const SearchSpace<Metric>& space) : space_(space) {}

  /// These two are null while searches should do without. Only `review` and `expect` change them.
  [[nodiscard]] const VisibilityGraph<Metric>* graph() const {
    return is_in_use_ ? graph_.find() : nullptr;
  }
  [[nodiscard]] const Landmarks<Metric>* landmarks() const { return landmarks_.find(); }

  /// `repeats` is how many times the pairs since the last review are expected again.
  void review(double repeats) const {
    const double steps = pairs_account.review(repeats);
    expect(steps);
    if (graph() != nullptr && graph()->size() > 0 &&
        space_.policy.builds_landmarks(steps, Metric::kHasAntipodes))
      landmarks_.get([&] { return Landmarks<Metric>(space_, *graph_.find()); });
  }

  /// Tells of work that would take so many steps without the graph.
  void expect(double steps) const {
    if (space_.policy.builds_graph(steps))
      graph_.get([&] { return VisibilityGraph<Metric>(space_); });
    if (const VisibilityGraph<Metric>* built = graph_.find()) is_in_use_ = !built->has_overflowed();
  }

  Account pairs_account;
  Pool<GraphSearch<Metric>> searches;

 private:
  const SearchSpace<Metric>& space_;
  Lazy<VisibilityGraph<Metric>> graph_;
  Lazy<Landmarks<Metric>> landmarks_;
  mutable std::atomic<bool> is_in_use_ = false;
};

}  // namespace nearway
