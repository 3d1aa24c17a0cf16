// A domain, cut into regions along some lines. They are all drawn on one exact triangulation, so
// whatever their rounding, the regions fill the domain, do not overlap, and share their vertices.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "cells/borders.h"
#include "mesh/overlay.h"

namespace nearway::cells {

enum class RegionId : std::uint32_t {};

class Regions {
 public:
  Regions(std::vector<Polygon> outline, std::vector<Line> lines, const Plan& plan, bool lonlat);

  /// A point well inside a region.
  struct Probe {
    RegionId region{};
    Point point;
  };

  /// A probe for each region, in order. Then some on either side of each line that parts nothing.
  [[nodiscard]] const std::vector<Probe>& probes() const { return probes_; }
  [[nodiscard]] std::size_t size() const { return size_; }

  /// Calls `visit(label, polygon)` for the union of each set of adjoining regions with one label.
  /// Regions with a negative label are left out.
  void unite(std::span<const SiteId> labels,
             const std::function<void(SiteId, Polygon)>& visit) const;

 private:
  void mark_walls(const Overlay& drawn, const Plan& plan);
  void close_beside(SideId side, const Plan& plan);
  void absorb_slivers(const Plan& plan);
  void find_probes(const Plan& plan);

  /// Numbers the sets of inside faces that are joined by the sides which `joins` accepts.
  IdVector<FaceId, RegionId> flood(auto joins) const;

  [[nodiscard]] double length(SideId side) const;
  [[nodiscard]] double inradius(FaceId face) const;
  [[nodiscard]] Point centre(FaceId face) const;
  /// The face of each region with the largest inradius.
  [[nodiscard]] IdVector<RegionId, FaceId> roomiest() const;

  bool lonlat_;
  Triangulation mesh_;
  IdVector<FaceId, std::uint8_t> inside_;
  IdVector<SideId, std::uint8_t> walls_;
  IdVector<FaceId, RegionId> regions_;
  std::size_t size_ = 0;
  std::vector<Probe> probes_;
};

}  // namespace nearway::cells
