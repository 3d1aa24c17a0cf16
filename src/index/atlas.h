// Where the user's points are: in which component, and at which coordinates of its mesh.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "geometry/lazy.h"
#include "geometry/place.h"
#include "mesh/sheets.h"
#include "mesh/shore.h"

namespace nearway {

/// A point of the domain, as the engine of its component knows it.
struct Located {
  ComponentId component{};
  Place place;
};

/// In the plane there is one mesh. Longitude and latitude have a mesh of the strip, which says what
/// is inside, and a projected sheet for each connected piece, which has the components.
class Atlas {
 public:
  Atlas(const std::vector<Polygon>& polygons, const DomainOptions& options);

  [[nodiscard]] const DomainInfo& info() const { return info_; }
  [[nodiscard]] const IdVector<ComponentId, const Component*>& components() const {
    return components_;
  }
  [[nodiscard]] std::vector<Polygon> outline() const { return mesh_->outline(); }

  /// Those of `outline`, without a copy.
  [[nodiscard]] std::vector<std::span<const Point>> outer_rings() const {
    std::vector<std::span<const Point>> rings;
    for (const Component& part : mesh_->components())
      rings.emplace_back(part.points.data(), part.ring_ends.front());
    return rings;
  }

  [[nodiscard]] bool contains(Point point) const { return locate_on_mesh(point).has_value(); }

  [[nodiscard]] std::optional<Located> locate(Point point) const {
    const std::optional<Location> location = locate_on_mesh(point);
    if (!location) return std::nullopt;
    if (info_.lonlat) return locate_on_sheet(sheets_.homes[location->component], point);
    return Located{location->component, {point, location->triangle}};
  }

  /// For a finite point that is outside.
  [[nodiscard]] Point nearest_point(Point point) const;

  /// Gives a path in a component the user's coordinates, and these ends.
  void restore(std::vector<Point>& path, ComponentId component, Point from, Point to) const;

 private:
  [[nodiscard]] std::optional<Location> locate_on_mesh(Point point) const {
    return info_.lonlat ? locate_on_strip(point) : mesh_->locate(point);
  }
  [[nodiscard]] std::optional<Location> locate_on_strip(Point point) const;
  [[nodiscard]] Located locate_on_sheet(std::uint32_t sheet, Point point) const;

  void build_plane(const std::vector<Polygon>& polygons, const DomainOptions& options);
  void build_strip(const std::vector<Polygon>& polygons, const DomainOptions& options);
  void add_components(const Mesh& mesh);

  DomainInfo info_;
  std::optional<Mesh> mesh_;
  Lazy<Shore> shore_;
  IdVector<ComponentId, const Component*> components_;

  double west_ = 0;
  Sheets sheets_;
  std::vector<Lazy<Shore>> sheet_shores_;
  std::vector<ComponentId> first_components_;  ///< Of each sheet.
};

}  // namespace nearway
