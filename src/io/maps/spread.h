// Where on the Earth a map's points and routes are, which decides how it is projected.
#pragma once

#include <array>
#include <cstddef>
#include <span>

#include "geometry/box.h"

namespace nearway::io {

class Spread {
 public:
  /// Ignores what is not a longitude and a latitude.
  void add(Point point) { add({&point, 1}); }
  /// The line's longitudes must not jump.
  void add(std::span<const Point> line);

  /// The narrowest box round it all, if that is under 180° wide. Otherwise some wider one.
  [[nodiscard]] const Box& box() const { return box_; }

  /// Opposite the meridian that cuts the least, and is farthest from the rest. A multiple of 5°.
  [[nodiscard]] double central_meridian() const;

  /// Whether some 10° of longitude hold nothing.
  [[nodiscard]] bool has_gap() const;

 private:
  static constexpr int kSectors = 36;
  static constexpr double kSectorWidth = 360.0 / kSectors;

  Box box_;
  std::array<std::size_t, kSectors> counts_{};  // of what meets each, from 180°W eastward
};

}  // namespace nearway::io
