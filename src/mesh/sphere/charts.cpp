#include "mesh/sphere/charts.h"

#include <algorithm>
#include <utility>

#include "base/check.h"
#include "base/threads.h"
#include "geometry/lonlat.h"
#include "mesh/sphere/gnomonic_chart.h"

namespace nearway {

Charts::Charts(const std::vector<Polygon>& parts, double west) {
  const Pieces pieces(parts, west);
  homes_ = pieces.homes();
  charts_.resize(pieces.size());
  std::vector<std::vector<Polygon>> arcs(pieces.size());
  parallel_for(pieces.size(), 1, [&](std::size_t i) {
    arcs[i] = pieces.in_arcs(i);
    charts_[i] = gnomonic_chart(arcs[i]);
  });
  for (std::uint32_t i = 0; i < pieces.size(); ++i) {
    if (!charts_[i]) unfit_.push_back({i, std::move(arcs[i])});
  }
}

IdVector<ComponentId, const Component*> Charts::finish() {
  double largest = 0;
  for (auto& [piece, arcs] : std::exchange(unfit_, {})) {
    double area = 0;
    for (const Polygon& part : arcs) area += spherical_area(part.outer);
    auto globe = std::make_unique<const GlobeChart>(cut_into_octants(std::move(arcs)));
    if (area > largest) {
      largest = area;
      ocean_ = globe.get();
      ocean_piece_ = piece;
    }
    charts_[piece] = std::move(globe);
  }

  IdVector<ComponentId, const Component*> components;
  for (const auto& chart : charts_) {
    first_components_.push_back(static_cast<ComponentId>(components.size()));
    for (const Component& component : chart->components()) components.add(&component);
  }
  return components;
}

IdVector<ComponentId, std::uint32_t> Charts::rank_components(
    std::span<const std::uint32_t> ranks) const {
  std::vector<std::uint32_t> by_piece(charts_.size());
  for (std::size_t part = 0; part < ranks.size(); ++part) by_piece[homes_[part]] = ranks[part];
  IdVector<ComponentId, std::uint32_t> by_component;
  auto next_sliver = static_cast<std::uint32_t>(charts_.size());
  for (std::size_t piece = 0; piece < charts_.size(); ++piece) {
    const auto& components = charts_[piece]->components();
    const auto main = std::ranges::max_element(
        components, {}, [](const Component& component) { return component.triangles.size(); });
    for (auto own = components.begin(); own != components.end(); ++own)
      by_component.push_back(own == main ? by_piece[piece] : next_sliver++);
  }
  return by_component;
}

const Chart& Charts::chart_of(ComponentId component) const {
  NEARWAY_ASSERT(!needs_globes() && !first_components_.empty());
  const auto after = std::ranges::upper_bound(first_components_, component);
  return *charts_[after - first_components_.begin() - 1];
}

}  // namespace nearway
