// The distance from each vertex to the nearest of sites that do not change. It steers a search for
// several sites. This is the static map's search, with no cone kept.
#pragma once

#include <span>

#include "holes/cone_search/cone_search.h"
#include "holes/static_map/dominance_filter.h"

namespace nearway {

template <class Metric>
class DistanceField {
 public:
  /// If the covers that may have sites are given, the search passes over the others where it can,
  /// and over the pockets with no site. The distances there are then too long.
  DistanceField(const SearchSpace<Metric>& space, std::span<const Site> sites,
                const CoverSet* with_sites = nullptr) {
    const DominanceFilter<Metric> filter(space.mesh, sites,
                                         space.policy.uses(SpeedUp::kDominanceFilter));
    FromSites goal{{}, filter, with_sites};
    ConeSearch search(space, goal);
    for (const Site& site : filter.kept()) {
      stop_point(4);
      search.add_source(site.place);
    }
    if (!search.run(space.policy.static_map_steps(filter.kept().size()))) {
      give_up(GiveUp::kStaticMapSteps);
      return;
    }
    if (filter.kept().empty()) return;
    distances_.reserve(space.mesh.vertices());
    for (VertexId id{0}; raw(id) < space.mesh.vertices(); id = VertexId{raw(id) + 1})
      distances_.push_back(search.state().distance(id));
  }

  /// False if the search gave up, or had no source, as in a mesh of one triangle.
  [[nodiscard]] bool is_known() const { return !distances_.empty(); }

  /// For a corner, or an end of an edge. No pruned site is the nearest to those.
  [[nodiscard]] double distance(VertexId vertex) const { return distances_[vertex]; }

 private:
  struct FromSites : GoalDefaults<Metric> {
    const DominanceFilter<Metric>& filter;
    const CoverSet* with_sites;

    static double limit() { return kInfinity; }
    [[nodiscard]] bool may_lie_in(TriangleId mouth) const {
      return with_sites == nullptr || filter.has_site_in(mouth);
    }
    [[nodiscard]] bool may_lie_under(CoverId cover) const {
      return with_sites == nullptr || with_sites->has(cover);
    }
    static void visit(TriangleId /*triangle*/, const ConeView<Metric>& /*cone*/) {}
    bool clip(const EmbeddedRoot<Metric>& root, HalfEdgeId entry, Point& left, Point& right) const {
      return filter.clip(root, entry, left, right);
    }
  };

  IdVector<VertexId, double> distances_;
};

}  // namespace nearway
