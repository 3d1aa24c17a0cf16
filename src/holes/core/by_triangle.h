// A value for each triangle that holds sites, such as a tree of them: a long triangle may have
// thousands. A site on an edge or a vertex is in every triangle there.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "base/stop.h"
#include "holes/core/half_edges.h"
#include "search/site.h"

namespace nearway {

template <class T>
class ByTriangle {
 public:
  /// `make(own)` returns the value for a triangle, given a vector of the sites in it. With no
  /// `make`, the value is constructed from that vector.
  ByTriangle(const HalfEdges& mesh, std::span<const Site> sites, auto make)
      : mesh_(mesh), slots_(mesh.triangles(), kEmpty), is_met_(slots_.size()) {
    std::vector<std::pair<TriangleId, std::uint32_t>> homes;
    for (std::uint32_t i = 0; i < sites.size(); ++i) {
      mesh.for_each_home(sites[i].place, [&](TriangleId home) { homes.emplace_back(home, i); });
    }
    std::ranges::sort(homes);
    std::vector<Site> own;
    for (std::size_t i = 0; i < homes.size(); ++i) {
      own.push_back(sites[homes[i].second]);
      if (i + 1 < homes.size() && homes[i + 1].first == homes[i].first) continue;
      stop_point(own.size());
      add(homes[i].first, make(std::exchange(own, {})));
    }
  }

  ByTriangle(const HalfEdges& mesh, std::span<const Site> sites)
      : ByTriangle(mesh, sites, [](std::vector<Site> own) { return T(std::move(own)); }) {}

  /// Null for a triangle that has never had a site.
  [[nodiscard]] const T* find(TriangleId id) const {
    return slots_[id] == kEmpty ? nullptr : &values_[slots_[id]];
  }
  [[nodiscard]] T* find(TriangleId id) {
    return slots_[id] == kEmpty ? nullptr : &values_[slots_[id]];
  }

  /// Whether any triangle of the pocket with this mouth has ever had a site.
  [[nodiscard]] bool may_lie_in(TriangleId mouth) const { return is_met_[mouth] != 0; }

  T& add(TriangleId id, T value) {
    NEARWAY_ASSERT(slots_[id] == kEmpty);
    slots_[id] = values_.size();
    for (TriangleId at = id; at != kNo<TriangleId> && !may_lie_in(at); at = mesh_.outer(at))
      is_met_[at] = 1;
    return values_.emplace_back(std::move(value));
  }

 private:
  static constexpr std::uint32_t kEmpty = ~std::uint32_t{0};

  const HalfEdges& mesh_;
  IdVector<TriangleId, std::uint32_t> slots_;
  IdVector<TriangleId, std::uint8_t> is_met_;
  std::vector<T> values_;
};

/// Calls `visit(site)` at least for the sites of a k-d tree that are nearer to a point than
/// `limit()`. False if it gave up, because those are more than `most`.
bool scan_near(const auto& tree, Point point, std::size_t most, auto limit, auto visit) {
  std::size_t count = 0;
  const auto wants = [&](double distance) { return distance < limit() && count <= most; };
  tree.near(point, wants, [&](const Site& site) { ++count, visit(site); });
  return count <= most;
}

}  // namespace nearway
