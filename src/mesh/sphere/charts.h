// From the strip of longitude and latitude to the meshes in which paths are found.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "mesh/sphere/globe_chart.h"
#include "mesh/sphere/pieces.h"

namespace nearway {

/// A chart for each connected piece. Components are numbered through all of them.
class Charts {
 public:
  /// Makes the gnomonic charts, for a strip that starts at longitude `west`.
  Charts(const std::vector<Polygon>& parts, double west);

  /// Whether some piece fits no gnomonic chart. Globe charts are large, so the caller should free
  /// what it can before `finish`.
  [[nodiscard]] bool needs_globes() const { return !unfit_.empty(); }

  /// Makes the globe charts, and returns the components of all the charts.
  IdVector<ComponentId, const Component*> finish();

  /// Locates a point that is known to be in the given part of the strip.
  [[nodiscard]] Located locate(std::uint32_t part, Point point) const {
    return numbered(homes_[part], charts_[homes_[part]]->locate(point));
  }

  /// Locates a point without asking the strip, if the point lies well within the largest globe
  /// chart, as most do. None otherwise.
  [[nodiscard]] std::optional<Located> locate_offshore(Point point) const {
    const std::optional<Located> at =
        ocean_ != nullptr ? ocean_->locate_offshore(point) : std::nullopt;
    return at ? std::optional(numbered(ocean_piece_, *at)) : std::nullopt;
  }

  [[nodiscard]] const Chart& chart_of(ComponentId component) const;

  /// The components' ranks, from those of the strip's parts. If great circles have cut a sliver
  /// off a piece, the sliver comes after all the pieces.
  [[nodiscard]] IdVector<ComponentId, std::uint32_t> rank_components(
      std::span<const std::uint32_t> ranks) const;

  void check() const {
    for (const auto& chart : charts_) chart->check();
  }

 private:
  struct Unfit {
    std::uint32_t piece;
    std::vector<Polygon> arcs;
  };

  [[nodiscard]] Located numbered(std::uint32_t piece, Located at) const {
    return {ComponentId{raw(first_components_[piece]) + raw(at.component)}, at.place};
  }

  std::vector<std::uint32_t> homes_;  ///< The piece of each part.
  std::vector<std::unique_ptr<const Chart>> charts_;
  std::vector<ComponentId> first_components_;
  std::vector<Unfit> unfit_;
  const GlobeChart* ocean_ = nullptr;
  std::uint32_t ocean_piece_ = 0;
};

}  // namespace nearway
