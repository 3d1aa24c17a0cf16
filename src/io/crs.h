#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>

#include "nearway/geometry.h"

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

  [[nodiscard]] bool known() const { return handle_ != nullptr; }
  [[nodiscard]] bool is_lonlat() const;

  /// For people: "OSGB36 / British National Grid (EPSG:27700)".
  [[nodiscard]] std::string description() const;

  /// For other programs: a URN if the system has a code, and otherwise WKT.
  [[nodiscard]] std::string definition() const;

  /// The unit of distances, such as "metre", and its length. Empty if the system is not known.
  [[nodiscard]] std::string unit() const;
  [[nodiscard]] std::optional<double> metres_per_unit() const;

  /// By what share a projected system stretches or shrinks short lengths at these points, at worst.
  [[nodiscard]] double distortion(std::span<const Point> points) const;

  /// The OGRSpatialReferenceH, or null.
  [[nodiscard]] void* handle() const { return handle_.get(); }

 private:
  std::shared_ptr<void> handle_;
};

/// Carries points from one known system to another.
class Transform {
 public:
  /// Leaves points as they are.
  Transform() = default;

  /// Throws Error if PROJ knows no way.
  Transform(const Crs& from, const Crs& to);

  /// A point that has no place in the other system becomes infinite.
  [[nodiscard]] Point operator()(Point point) const;

 private:
  std::shared_ptr<void> handle_;
};

}  // namespace nearway::io
