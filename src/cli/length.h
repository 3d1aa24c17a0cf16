#pragma once

#include <optional>
#include <string>

#include "io/gis/crs.h"

namespace nearway::cli {

/// A length as typed: "2500" in the unit of the results, or "2.5km".
struct Length {
  double value = 0;
  std::optional<double> metres_per_unit;

  /// In the CRS's unit. Throws Error if this names a unit and the CRS is not known.
  [[nodiscard]] double in(const io::Crs& crs) const;
};

/// An area as typed: "5000" in the square of that unit, or "2km2".
struct Area {
  double value = 0;
  Length side;  ///< The side of a square whose area is one unit.

  [[nodiscard]] double in(const io::Crs& crs) const { return value * side.in(crs)*side.in(crs); }
};

/// A length, or "0.05deg".
struct CellSize {
  Length length;
  bool is_degrees = false;
};

/// Each parser throws Error for a negative amount or an unknown unit.
Length parse_length(const std::string& text);
Area parse_area(const std::string& text);
CellSize parse_cell_size(const std::string& text);

}  // namespace nearway::cli
