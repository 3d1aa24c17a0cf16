// What a Domain holds: its atlas, and an engine for each component.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "index/atlas.h"
#include "index/batches.h"
#include "index/engine.h"
#include "nearway/domain.h"

namespace nearway {

class Domain::Impl {
 public:
  /// With `is_gnomonic`, points are taken as the coordinates of the `Sphere` metric. That lets
  /// tests put exact shapes on the sphere.
  Impl(const std::vector<Polygon>& polygons, const DomainOptions& options,
       bool is_gnomonic = false);

  [[nodiscard]] const Atlas& atlas() const { return atlas_; }
  [[nodiscard]] const DomainInfo& info() const { return atlas_.info(); }
  [[nodiscard]] const Engine& engine(ComponentId component) const { return *engines_[component]; }

  [[nodiscard]] std::optional<Located> locate(Point point) const { return atlas_.locate(point); }

  /// For items that may each need a search outward: few enough to share out evenly, and to let the
  /// caller stop soon.
  [[nodiscard]] std::size_t search_chunk() const {
    return info().parts_with_holes > 0 ? 8 : kChunkSize;
  }

  /// Throws Error unless all lie in the domain.
  [[nodiscard]] std::vector<Located> locate_sites(std::span<const Point> sites) const;

  /// Infinite between different components, and NaN if either point is outside.
  [[nodiscard]] double distance(Point from, Point to) const;

  /// Of the straight line, in degrees clockwise from north.
  [[nodiscard]] double bearing(Point from, Point to) const;

 private:
  Atlas atlas_;
  IdVector<ComponentId, std::unique_ptr<const Engine>> engines_;
};

}  // namespace nearway
