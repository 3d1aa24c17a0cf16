// What a Domain holds: the mesh, and an engine for each of its components.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "index/engine.h"
#include "mesh/mesh.h"
#include "nearway/domain.h"

namespace nearway {

/// A point of the domain, as the engine of its component knows it.
struct Located {
  ComponentId component{};
  Place place;
};

class Domain::Impl {
 public:
  explicit Impl(const std::vector<Polygon>& polygons);

  [[nodiscard]] const Mesh& mesh() const { return mesh_; }
  [[nodiscard]] const DomainInfo& info() const { return info_; }
  [[nodiscard]] const Engine& engine(ComponentId component) const { return *engines_[component]; }

  [[nodiscard]] std::optional<Located> locate(Point point) const {
    const std::optional<Location> location = mesh_.locate(point);
    if (!location) return std::nullopt;
    return Located{location->component, {point, location->triangle}};
  }

  /// Of the straight line, in degrees clockwise from north.
  [[nodiscard]] double bearing(Point from, Point to) const;

  /// Throws Error unless all lie in the domain.
  [[nodiscard]] std::vector<Located> locate_sites(std::span<const Point> sites) const;

  /// Infinite between different components, and NaN if either point is outside.
  [[nodiscard]] double distance(const std::optional<Located>& from,
                                const std::optional<Located>& to) const;

 private:
  Mesh mesh_;
  IdVector<ComponentId, std::unique_ptr<const Engine>> engines_;
  DomainInfo info_;
};

}  // namespace nearway
