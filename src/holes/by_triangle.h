// Something for each triangle that holds sites, such as a tree of them: a long triangle may have
// thousands. A site on an edge or a vertex is in every triangle there.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "holes/half_edges.h"
#include "search/site.h"

namespace nearway {

template <class T>
class ByTriangle {
 public:
  /// `make(positions)` returns the value for a triangle, given which of the sites are in it.
  template <class Make>
  ByTriangle(const HalfEdges& mesh, std::span<const Site> sites, Make make)
      : mesh_(mesh), slots_(mesh.component().triangles.size(), kEmpty), is_met_(slots_.size()) {
    std::vector<std::pair<TriangleId, std::uint32_t>> homes;
    for (std::uint32_t i = 0; i < sites.size(); ++i) {
      mesh.for_each_home(sites[i].place, [&](TriangleId home) { homes.emplace_back(home, i); });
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
  static ByTriangle of_sites(const HalfEdges& mesh, std::span<const Site> sites, Make make) {
    return {mesh, sites, [&](std::span<const std::uint32_t> positions) {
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

  /// Whether a triangle of the pocket with this mouth has ever had a site.
  [[nodiscard]] bool meets(TriangleId mouth) const { return is_met_[mouth] != 0; }

  T& add(TriangleId id, T value) {
    slots_[id] = values_.size();
    for (TriangleId at = id; at != kNo<TriangleId> && !meets(at); at = mesh_.outer(at))
      is_met_[at] = 1;
    return values_.emplace_back(std::move(value));
  }

 protected:
  [[nodiscard]] const HalfEdges& mesh() const { return mesh_; }

 private:
  static constexpr std::uint32_t kEmpty = ~std::uint32_t{0};

  const HalfEdges& mesh_;
  IdVector<TriangleId, std::uint32_t> slots_;
  IdVector<TriangleId, std::uint8_t> is_met_;
  std::vector<T> values_;
};

}  // namespace nearway
