#pragma once

#include <optional>
#include <string>

#include "io/crs.h"

namespace nearway::cli {

/// A length as typed: "2500" in the unit of the results, or "2.5km".
struct Length {
  double value = 0;
  std::optional<double> metres_per_unit;

  /// In the CRS's unit. Throws Error if this names a unit and the CRS is not known.
  [[nodiscard]] double in(const io::Crs& crs) const;
};

/// Throws Error for a negative length or an unknown unit.
Length parse_length(const std::string& text);

}  // namespace nearway::cli
