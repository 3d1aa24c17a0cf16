// Sites that do not change, for a search outward from them all. Each edge beside them is a screen.
// A site that passes none is *buried*: it is the nearest only within its own triangle.
#pragma once

#include <algorithm>
#include <numeric>
#include <span>
#include <tuple>
#include <unordered_map>
#include <vector>

#include "holes/by_triangle.h"
#include "holes/outward/screen.h"

namespace nearway {

template <class Metric>
class Throngs {
 public:
  /// Of sites at one point, only the first by id is kept.
  Throngs(const Terrain<Metric>& terrain, std::span<const Site> sites)
      : homes_(terrain.mesh(), sites, [&](auto positions) { return distinct(sites, positions); }),
        is_screened_(terrain.mesh().edges()) {
    const HalfEdges& mesh = terrain.mesh();
    std::vector<char> passes(sites.size());
    std::vector<Candidate> beside;
    for (std::uint32_t i = 0; i < mesh.edges(); ++i) {
      beside.clear();
      for (const HalfEdgeId side : {forward(EdgeId{i}), reverse(forward(EdgeId{i}))}) {
        if (const std::vector<Candidate>* own = homes_.find(mesh[side].triangle))
          beside.insert(beside.end(), own->begin(), own->end());
      }
      if (beside.empty()) continue;
      is_screened_[i] = true;
      screens_.try_emplace(EdgeId{i}, terrain, EdgeId{i}, beside,
                           [&](std::uint32_t index) { passes[index] = 1; });
    }
    for (std::size_t i = 0; i < sites.size(); ++i)
      (passes[i] != 0 ? exposed_ : buried_).push_back(sites[i]);
  }

  [[nodiscard]] const std::vector<Site>& exposed() const { return exposed_; }
  [[nodiscard]] const std::vector<Site>& buried() const { return buried_; }

  /// Whether the pocket with this mouth has a site.
  [[nodiscard]] bool meets(TriangleId mouth) const { return homes_.meets(mouth); }

  /// As `Screen::clip`.
  bool clip(const Lamp<Metric>& from, HalfEdgeId entry, Point& left, Point& right) const {
    return !is_screened_[raw(edge_of(entry))] ||
           screens_.at(edge_of(entry)).clip(from, entry, left, right);
  }

 private:
  using Candidate = typename Screen<Metric>::Candidate;

  static std::vector<Candidate> distinct(std::span<const Site> sites,
                                         std::span<const std::uint32_t> positions) {
    const auto point = [&](std::uint32_t i) { return sites[i].place.point; };
    std::vector<std::uint32_t> order(positions.begin(), positions.end());
    std::ranges::sort(order, {}, [&](std::uint32_t i) {
      return std::tuple(point(i).x, point(i).y, sites[i].id);
    });
    const auto coincide = [&](std::uint32_t a, std::uint32_t b) { return point(a) == point(b); };
    order.erase(std::unique(order.begin(), order.end(), coincide), order.end());
    std::vector<Candidate> candidates;
    candidates.reserve(order.size());
    for (const std::uint32_t i : order) candidates.push_back({Metric::embed(point(i)), i});
    return candidates;
  }

  ByTriangle<std::vector<Candidate>> homes_;
  std::vector<bool> is_screened_;
  std::unordered_map<EdgeId, Screen<Metric>> screens_;
  std::vector<Site> exposed_;
  std::vector<Site> buried_;
};

}  // namespace nearway
