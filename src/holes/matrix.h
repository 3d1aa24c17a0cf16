// The rows of a matrix with many columns. One search reaches all the columns:
//
//   the visibility graph   if there is one, by Dijkstra's algorithm between the access edges
//   a cone search          otherwise
#pragma once

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

#include "base/threads.h"
#include "holes/cone_search/places.h"
#include "holes/core/by_triangle.h"
#include "holes/visibility_graph/lazy_graph.h"
#include "search/engine.h"

namespace nearway {

template <class Metric>
class MatrixColumns final : public Destinations {
 public:
  MatrixColumns(const SearchSpace<Metric>& space, const LazyGraph<Metric>& lazy,
                std::vector<Site> sites, std::size_t rows)
      : space_(space),
        lazy_(lazy),
        graph_(space.policy.rows_use_graph(rows, sites.size()) ? lazy.graph() : nullptr),
        sites_(std::move(sites)),
        lists_(space.mesh, sites_),
        access_(graph_ != nullptr ? sites_.size() : 0) {
    parallel_for(access_.size(), 16, [&](std::size_t i) {
      CoreOnly<Metric> nothing;
      access_[i] = graph_->access(sites_[i].place, nothing);
    });
  }

  void measure(Place from, std::span<double> row) const override {
    for (const Site& site : sites_) row[site.id] = kInfinity;
    Row goal{{{}, sites_.size()}, lists_, row};
    if (graph_ == nullptr) {
      search_from(space_, from, goal);
      return;
    }
    const auto search = lazy_.searches.borrow();
    search->run(
        *graph_, graph_->access(from, goal), [](CoreId /*id*/) { return 0.0; },
        [](CoreId /*id*/, double /*distance*/) { return kInfinity; });
    for (std::size_t i = 0; i < sites_.size(); ++i) {
      double shortest = row[sites_[i].id];
      for (const AccessEdge& edge : access_[i])
        shortest = std::min(shortest, search->distance(edge.head) + edge.length);
      row[sites_[i].id] = shortest;
    }
  }

 private:
  struct Row : EveryPlace<Metric> {
    static constexpr Pacing kPacing = Pacing::kExhaustive;

    const ByTriangle<std::vector<Site>>& lists;
    std::span<double> distances;

    [[nodiscard]] bool may_lie_in(TriangleId mouth) const { return lists.may_lie_in(mouth); }

    void visit(TriangleId triangle, const ConeView<Metric>& cone) {
      const std::vector<Site>* sites = lists.find(triangle);
      if (sites == nullptr) return;
      stop_point(sites->size());
      for (const auto& [place, id] : *sites) this->offer(cone, place.point, distances[id]);
    }
  };

  const SearchSpace<Metric>& space_;
  const LazyGraph<Metric>& lazy_;
  const VisibilityGraph<Metric>* graph_;
  std::vector<Site> sites_;
  ByTriangle<std::vector<Site>> lists_;
  std::vector<std::vector<AccessEdge>> access_;  ///< Each column's, if the graph is used.
};

}  // namespace nearway
