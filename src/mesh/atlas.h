// Where the user's points are: in which component, and at which coordinates of its mesh.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "base/lazy.h"
#include "mesh/layout.h"
#include "mesh/shore.h"
#include "mesh/sphere/charts.h"

namespace nearway {

/// In the plane there is one mesh. Longitude and latitude have the strip, which says what is
/// inside, and a chart for each connected piece, which has the components.
class Atlas {
 public:
  Atlas(const std::vector<Polygon>& polygons, const DomainOptions& options);

  /// Points are then those of `Octahedron`, which lets tests put exact shapes on the globe. It can
  /// locate them, but has no outline.
  explicit Atlas(std::unique_ptr<const GlobeChart> globe);

  [[nodiscard]] const DomainInfo& info() const { return info_; }
  [[nodiscard]] const Limits& limits() const { return limits_; }
  [[nodiscard]] const IdVector<ComponentId, const Component*>& components() const {
    return components_;
  }
  [[nodiscard]] std::vector<Polygon> outline() const {
    return mesh_ ? mesh_->outline() : shore().outline();
  }

  /// Those of `outline`, without a copy.
  [[nodiscard]] std::vector<std::span<const Point>> outer_rings() const;

  [[nodiscard]] const Shore& shore() const {
    return shore_.get([&] { return Shore(mesh_->outline()); });
  }

  /// About the greatest straight distance between two of its points.
  [[nodiscard]] double size() const;
  /// A length that is well above the rounding of a point which is constructed in it.
  [[nodiscard]] double rounding() const;

  [[nodiscard]] bool contains(Point point) const {
    if (!charts_) return locate(point).has_value();
    return charts_->locate_offshore(point) || part_of_strip(point);
  }

  [[nodiscard]] std::vector<std::uint8_t> contains_each(std::span<const Point> points) const;

  [[nodiscard]] std::optional<Located> locate(Point point) const {
    if (charts_) return locate_on_sphere(point);
    if (!mesh_) return bare_globe_->locate_exactly(point);
    return placed(point, mesh_->locate(point));
  }

  [[nodiscard]] std::vector<std::optional<Located>> locate_each(
      std::span<const Point> points) const;

  /// For a finite point that is outside.
  [[nodiscard]] Point nearest_point(Point point) const;

  /// A point of a component, in the user's coordinates.
  [[nodiscard]] Point restored(Point point, ComponentId component) const {
    return charts_ ? charts_->chart_of(component).lonlat_of(point) : point;
  }

  /// Gives a path in a component the user's coordinates, and these ends.
  void restore(std::vector<Point>& path, ComponentId component, Point from, Point to) const;

 private:
  [[nodiscard]] std::optional<std::uint32_t> part_of_strip(Point point) const;
  [[nodiscard]] std::optional<Located> locate_on_sphere(Point point) const;

  void fill(const DomainOptions& options);
  void measure();
  void make_charts();
  void count_parts();

  DomainInfo info_;
  Limits limits_;
  /// Beside a globe's, the strip's triangles would take too much room. Its shore then serves.
  std::optional<Mesh> mesh_;
  Lazy<Shore> shore_;
  IdVector<ComponentId, const Component*> components_;

  double west_ = 0;
  std::optional<Charts> charts_;
  std::unique_ptr<const GlobeChart> bare_globe_;
};

}  // namespace nearway
