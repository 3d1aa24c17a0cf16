#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "nearway/geometry.h"

namespace nearway {
class Compass;
}  // namespace nearway

namespace nearway::io {

/// A coordinate reference system, in which x is always the easting or the longitude.
class Crs {
 public:
  /// No known system: a plane, in some unit.
  Crs() = default;

  /// From a code such as "EPSG:27700", WKT or a PROJ string. Throws Error for anything else.
  explicit Crs(const std::string& definition);

  static Crs wgs84();

  /// From an OGRSpatialReferenceH, which may be null.
  static Crs copy_of(void* handle);

  /// Whether an OGRSpatialReferenceH is a GeoPackage's way to state a plane with no system.
  static bool is_bare_plane(void* handle);

  [[nodiscard]] bool known() const { return handle_ != nullptr; }
  [[nodiscard]] bool is_lonlat() const;

  [[nodiscard]] bool is_rotated() const;  ///< Angles about a pole that is not the Earth's.

  /// 1, unless it counts angles in another unit, such as grads.
  [[nodiscard]] double degrees_per_unit() const;

  /// The same system with any angles in degrees, as the library needs them. `as_stated` leads back
  /// from it, for what users give and get.
  [[nodiscard]] Crs in_degrees() const;
  [[nodiscard]] Crs as_stated() const;
  [[nodiscard]] Point as_stated(Point point) const {
    return {point.x / stated_degrees_, point.y / stated_degrees_};
  }

  [[nodiscard]] Compass compass() const;

  /// For two known systems: whether those coordinates are one place in both, to within 5 m.
  [[nodiscard]] bool places_alike(const Crs& other, Point point) const;

  /// For people: "OSGB36 / British National Grid (EPSG:27700)".
  [[nodiscard]] std::string description() const;

  /// For other programs: a URN if the system has a code, and otherwise WKT.
  [[nodiscard]] std::string definition() const;

  /// For a known system: in WKT 2, which leaves nothing out.
  [[nodiscard]] std::string wkt() const;

  /// The unit of distances, such as "metre", and its length. Empty if the system is not known.
  [[nodiscard]] std::string unit() const;
  [[nodiscard]] std::optional<double> metres_per_unit() const;

  /// For a known system: in degrees on its own datum, or infinite.
  [[nodiscard]] std::vector<Point> to_lonlat(std::vector<Point> points) const;

  /// The OGRSpatialReferenceH, or null.
  [[nodiscard]] void* handle() const { return handle_.get(); }

 private:
  std::shared_ptr<void> handle_;
  std::shared_ptr<void> stated_;  ///< Null unless `in_degrees` changed it.
  double stated_degrees_ = 1;
};

/// Carries points from one known system to another.
class Transform {
 public:
  /// Leaves points as they are.
  Transform() = default;

  /// Throws Error if PROJ knows no way.
  Transform(const Crs& from, const Crs& to);

  [[nodiscard]] bool moves_points() const { return handles_ != nullptr; }

  /// A point that has no place in the other system becomes infinite. Safe from many threads.
  [[nodiscard]] Point operator()(Point point) const;

 private:
  class Handles;

  std::shared_ptr<Handles> handles_;
};

}  // namespace nearway::io
