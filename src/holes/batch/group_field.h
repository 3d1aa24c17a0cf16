// A lower bound on the way from each vertex to the nearest of some sites. It is exact in open
// water, and its search passes over the pockets and the covers that hold no site.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "holes/cone_search/valued_locator.h"
#include "holes/static_map/distance_field.h"

namespace nearway {

template <class Metric>
class GroupField {
 public:
  /// The sites must be some of the locator's.
  GroupField(const SearchSpace<Metric>& space, const ValuedLocator<Metric>& locator,
             std::span<const Site> sites)
      : covers_(space.covers),
        field_(space, sites, &locator.covers()),
        floors_(covers_.size(), -1) {
    // A path from under a cover with no site must cross one of the cover's two edges.
    for (auto id = static_cast<CoverId>(field_.is_known() ? floors_.size() : 0); raw(id) > 0;) {
      id = CoverId{raw(id) - 1};
      if (locator.covers().has(id)) continue;
      const CoverId outer = covers_.over(id);
      const auto [start, apex, end] = covers_[id];
      floors_[id] =
          outer != kNo<CoverId> && floors_[outer] >= 0
              ? floors_[outer]
              : std::min(least_on(space.mesh, start, apex), least_on(space.mesh, apex, end));
    }
  }

  [[nodiscard]] bool is_known() const { return field_.is_known(); }

  [[nodiscard]] double least(VertexId vertex) const {
    const CoverId cover = covers_.over(vertex);
    return cover != kNo<CoverId> && floors_[cover] >= 0 ? floors_[cover] : label(vertex);
  }

 private:
  /// A vertex in a pocket that was passed over has none.
  [[nodiscard]] double label(VertexId vertex) const {
    return field_.distance(vertex) < kInfinity ? field_.distance(vertex) : 0;
  }

  [[nodiscard]] double least_on(const MeasuredMesh<Metric>& mesh, VertexId a, VertexId b) const {
    const double sum = label(a) + label(b);
    const double length = Metric::distance(mesh.point(a), mesh.point(b));
    return std::max(0.0, (sum - length) / 2 - mesh.margin(sum));
  }

  const Covers& covers_;
  DistanceField<Metric> field_;
  IdVector<CoverId, double> floors_;  ///< The bound under each cover, or -1 if a site is there.
};

}  // namespace nearway
