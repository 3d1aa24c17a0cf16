// From degrees to metres on a map, and which way suits what.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "io/maps/spread.h"

namespace nearway::io {

struct Projection {
  enum class Kind : std::uint8_t {
    kEquirectangular,
    kPolarEquidistant,
    kPolarEqualArea,
    kEqualEarth
  };

  Kind kind = Kind::kEquirectangular;
  /// The meridian that is upright, and a latitude: of true scale, or in the pole's hemisphere.
  Point centre = {};

  /// Longitudes are taken as they are, so those over 180° from the centre fall beyond the edge.
  [[nodiscard]] Point operator()(Point lonlat) const;

  /// Such a map has no edge to cut at.
  [[nodiscard]] bool is_polar() const {
    return kind == Kind::kPolarEquidistant || kind == Kind::kPolarEqualArea;
  }
  [[nodiscard]] bool is_equal_area() const {
    return kind == Kind::kPolarEqualArea || kind == Kind::kEqualEarth;
  }

  [[nodiscard]] std::string description() const;
};

/// A region's outline decides alone. For one that spans much of the world, the data does.
Projection choose_projection(const std::vector<Polygon>& outline, const Spread& data);

}  // namespace nearway::io
