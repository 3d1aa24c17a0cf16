// Something for each triangle that holds sites, such as a tree of them: a long triangle may have
// thousands. A site on an edge or a vertex is in every triangle there.
#pragma once

#include <algorithm>
#include <cstdint>
#include <set>
#include <span>
#include <utility>
#include <vector>

#include "index/site.h"
#include "wavefront/portals.h"

namespace nearway {

template <class T>
class ByTriangle {
 public:
  /// `make(positions)` returns the value for a triangle, given which of the sites are in it.
  template <class Make>
  ByTriangle(const Portals& portals, std::span<const Site> sites, Make make)
      : portals_(portals), slots_(portals.component().triangles.size(), kEmpty) {
    std::vector<std::pair<TriangleId, std::uint32_t>> homes;
    for (std::uint32_t i = 0; i < sites.size(); ++i) {
      portals.for_each_home(sites[i].place, [&](TriangleId home) { homes.emplace_back(home, i); });
    }
    std::ranges::sort(homes);
    std::vector<std::uint32_t> positions;
    for (std::size_t i = 0; i < homes.size(); ++i) {
      positions.push_back(homes[i].second);
      if (i + 1 < homes.size() && homes[i + 1].first == homes[i].first) continue;
      add(homes[i].first, make(std::span<const std::uint32_t>(positions)));
      positions.clear();
    }
  }

  /// Each value is `make(sites)`, of a list of the triangle's own.
  template <class Make>
  static ByTriangle of_sites(const Portals& portals, std::span<const Site> sites, Make make) {
    return {portals, sites, [&](std::span<const std::uint32_t> positions) {
              std::vector<Site> own;
              for (const std::uint32_t i : positions) own.push_back(sites[i]);
              return make(std::move(own));
            }};
  }

  /// Null for a triangle that has never had a site.
  [[nodiscard]] const T* find(TriangleId id) const {
    return slots_[id] == kEmpty ? nullptr : &values_[slots_[id]];
  }
  [[nodiscard]] T* find(TriangleId id) {
    return slots_[id] == kEmpty ? nullptr : &values_[slots_[id]];
  }

  /// Whether a triangle of the pocket has ever had a site.
  [[nodiscard]] bool meets(const Pocket& pocket) const {
    const auto next = ranks_.lower_bound(pocket.first);
    return next != ranks_.end() && *next <= pocket.last;
  }

  T& add(TriangleId id, T value) {
    slots_[id] = values_.size();
    ranks_.insert(portals_.pocket(id).rank);
    return values_.emplace_back(std::move(value));
  }

 private:
  static constexpr std::uint32_t kEmpty = ~std::uint32_t{0};

  const Portals& portals_;
  IdVector<TriangleId, std::uint32_t> slots_;
  std::set<std::uint32_t> ranks_;
  std::vector<T> values_;
};

}  // namespace nearway
