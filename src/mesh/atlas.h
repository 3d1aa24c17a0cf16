// Where the user's points are: in which component, and at which coordinates of that component's
// mesh.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "base/lazy.h"
#include "mesh/layout.h"
#include "mesh/shore.h"
#include "mesh/sphere/charts.h"

namespace nearway {

/// A domain in the plane has one mesh. A domain in longitude and latitude has the strip, which says
/// what is inside, and a chart for each connected piece, which has the components.
class Atlas {
 public:
  Atlas(const std::vector<Polygon>& polygons, const DomainOptions& options);
  virtual ~Atlas() = default;

  [[nodiscard]] const DomainInfo& info() const { return info_; }
  [[nodiscard]] const Limits& limits() const { return limits_; }
  [[nodiscard]] const IdVector<ComponentId, const Component*>& components() const {
    return components_;
  }
  [[nodiscard]] std::vector<Polygon> outline() const {
    return mesh_ ? mesh_->outline() : shore().outline();
  }

  /// The outer rings of `outline()`, without a copy.
  [[nodiscard]] std::vector<std::span<const Point>> outer_rings() const;

  [[nodiscard]] const Shore& shore() const {
    return shore_.get([&] { return Shore(mesh_->outline()); });
  }

  /// Each component's place in the order of areas, from 0 for the largest.
  [[nodiscard]] const IdVector<ComponentId, std::uint32_t>& ranks() const;

  /// About the greatest straight distance between two points of the domain.
  [[nodiscard]] double size() const;
  /// A length that is well above the rounding of any point that is constructed in the domain.
  [[nodiscard]] double rounding() const;

  [[nodiscard]] bool contains(Point point) const {
    if (!charts_) return locate(point).has_value();
    return charts_->locate_offshore(point) || part_of_strip(point);
  }

  [[nodiscard]] std::vector<std::uint8_t> contains_each(std::span<const Point> points) const;

  [[nodiscard]] virtual std::optional<Located> locate(Point point) const {
    if (charts_) return locate_on_sphere(point);
    return placed(point, mesh_->locate(point));
  }

  [[nodiscard]] virtual std::vector<std::optional<Located>> locate_each(
      std::span<const Point> points) const;

  /// The nearest point of the domain to a finite point that is outside.
  [[nodiscard]] Point nearest_point(Point point) const;

  /// A point of a component, in the user's coordinates.
  [[nodiscard]] Point restored(Point point, ComponentId component) const {
    return charts_ ? charts_->chart_of(component).lonlat_of(point) : point;
  }

  /// Converts a path in a component to the user's coordinates, and sets its ends to exactly `from`
  /// and `to`.
  void restore(std::vector<Point>& path, ComponentId component, Point from, Point to) const;

  /// Reports a fault unless every mesh and chart is sound.
  void check() const;

 protected:
  /// For a subclass that owns the components and locates points in them. It has no outline.
  explicit Atlas(const IdVector<ComponentId, Component>& components);

 private:
  [[nodiscard]] std::optional<std::uint32_t> part_of_strip(Point point) const;
  [[nodiscard]] std::optional<Located> locate_on_sphere(Point point) const;

  void make_plane(Union united);
  void make_charts(Union strip);
  /// Adds a ring's vertices and its signed area to `info_`.
  void measure(std::span<const Point> ring);
  void count_parts();
  /// Where the strip starts, or none in the plane.
  [[nodiscard]] std::optional<double> seam() const {
    return info_.lonlat ? std::optional(west_) : std::nullopt;
  }

  DomainInfo info_;
  Limits limits_;
  /// The plane's mesh, or the strip's. Empty if there is a globe chart, beside which the strip's
  /// triangles would take too much room. `shore_` then says what is inside.
  std::optional<Mesh> mesh_;
  Lazy<Shore> shore_;
  IdVector<ComponentId, const Component*> components_;
  Lazy<IdVector<ComponentId, std::uint32_t>> ranks_;

  /// The longitude at which the strip starts.
  double west_ = 0;
  std::optional<Charts> charts_;
};

}  // namespace nearway
