// Cones do not cut each other, so those of many sites would flood the static map. Each edge that
// has sites beside it therefore gets an `EdgeFilter`. A site that passes no edge's filter is
// *pruned*: it can be the nearest only within its own triangle, and sends out no cone.
#pragma once

#include <algorithm>
#include <span>
#include <tuple>
#include <unordered_map>
#include <vector>

#include "holes/core/by_triangle.h"
#include "holes/static_map/edge_filter.h"

namespace nearway {

template <class Metric>
class DominanceFilter {
 public:
  /// Of sites at one point, only the first by id is kept. Unless `is_on`, all sites and cones pass.
  DominanceFilter(const MeasuredMesh<Metric>& mesh, std::span<const Site> sites, bool is_on)
      : homes_(mesh, numbered(sites), [&](auto own) { return distinct(sites, own); }),
        has_filter_(mesh.edges()) {
    std::vector<char> passes(sites.size(), is_on ? 0 : 1);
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
      filters_.try_emplace(edge, mesh, edge, beside, [&](std::uint32_t at) { passes[at] = 1; });
    }
    for (std::size_t i = 0; i < sites.size(); ++i)
      (passes[i] != 0 ? kept_ : pruned_).push_back(sites[i]);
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

  /// The same places, with their positions for ids.
  static std::vector<Site> numbered(std::span<const Site> sites) {
    std::vector<Site> copies(sites.begin(), sites.end());
    for (std::size_t i = 0; i < copies.size(); ++i) copies[i].id = static_cast<SiteId>(i);
    return copies;
  }

  static std::vector<Candidate> distinct(std::span<const Site> sites, std::vector<Site>& own) {
    std::ranges::sort(own, {}, [&](const Site& copy) {
      return std::tuple(copy.place.point.x, copy.place.point.y, sites[copy.id].id);
    });
    std::vector<Candidate> candidates;
    for (std::size_t i = 0; i < own.size(); ++i) {
      const auto& [place, position] = own[i];
      if (i == 0 || place.point != own[i - 1].place.point)
        candidates.push_back({Metric::embed(place.point), static_cast<std::uint32_t>(position)});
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
