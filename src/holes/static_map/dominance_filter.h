// Cones do not cut each other, so those of many sites would flood the static map. Each edge that
// has sites beside it therefore gets an `EdgeFilter`. A site that passes no edge's filter is
// *pruned*: it can be the nearest only within its own triangle, and sends out no cone.
#pragma once

#include <algorithm>
#include <span>
#include <tuple>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "holes/core/by_triangle.h"
#include "holes/static_map/edge_filter.h"

namespace nearway {

template <class Metric>
class DominanceFilter {
 public:
  /// Of sites at one point, only the first by id is kept. Unless `is_on`, all sites and cones pass.
  DominanceFilter(const MeasuredMesh<Metric>& mesh, std::span<const Site> sites, bool is_on)
      : homes_(mesh, sites, distinct), has_filter_(mesh.edges()) {
    std::unordered_set<SiteId> passed;
    std::vector<Candidate> beside;
    for (EdgeId edge{0}; is_on && raw(edge) < mesh.edges(); edge = EdgeId{raw(edge) + 1}) {
      beside.clear();
      for (const HalfEdgeId side : {forward(edge), reverse(forward(edge))}) {
        if (const std::vector<Candidate>* own = homes_.find(mesh[side].triangle))
          beside.insert(beside.end(), own->begin(), own->end());
      }
      if (beside.empty()) continue;
      stop_point(beside.size());
      has_filter_[raw(edge)] = true;
      filters_.try_emplace(edge, mesh, edge, beside, [&](SiteId id) { passed.insert(id); });
    }
    for (const Site& site : sites)
      (is_on && !passed.contains(site.id) ? pruned_ : kept_).push_back(site);
  }

  [[nodiscard]] const std::vector<Site>& kept() const { return kept_; }
  [[nodiscard]] const std::vector<Site>& pruned() const { return pruned_; }
  [[nodiscard]] bool has_site_in(TriangleId mouth) const { return homes_.may_lie_in(mouth); }

  /// Narrows a cone that crosses an edge. False if nothing is left of the cone.
  bool clip(const EmbeddedRoot<Metric>& root, HalfEdgeId entry, Point& left, Point& right) const {
    return !has_filter_[raw(edge_of(entry))] ||
           filters_.at(edge_of(entry)).clip(root, entry, left, right);
  }

 private:
  using Candidate = typename EdgeFilter<Metric>::Candidate;

  static std::vector<Candidate> distinct(std::vector<Site> own) {
    std::ranges::sort(own, {}, [](const Site& site) {
      return std::tuple(site.place.point.x, site.place.point.y, site.id);
    });
    std::vector<Candidate> candidates;
    for (std::size_t i = 0; i < own.size(); ++i) {
      if (i == 0 || own[i].place.point != own[i - 1].place.point)
        candidates.push_back({Metric::embed(own[i].place.point), own[i].id});
    }
    return candidates;
  }

  ByTriangle<std::vector<Candidate>> homes_;
  std::vector<bool> has_filter_;
  std::unordered_map<EdgeId, EdgeFilter<Metric>> filters_;
  std::vector<Site> kept_;
  std::vector<Site> pruned_;
};

}  // namespace nearway
