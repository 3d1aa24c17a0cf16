// The picture of a search for analogs: each place coloured by how far away its analog is.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "io/gis/crs.h"
#include "nearway/analogs.h"

namespace nearway::io {

struct AnalogMap {
  const Domain& domain;
  const Crs& crs;
  std::span<const Point> sources;
  std::span<const Point> targets;
  std::span<const Analog> analogs;  ///< Of the sources.
  std::string rule;                 ///< What counts as alike, as a sentence.
  std::optional<double> years;      ///< With this, colours are velocities.
  std::optional<Point> cell_size;   ///< Without this, it is judged from the sources' spacing.

  [[nodiscard]] std::string svg(std::string_view credit) const;
};

}  // namespace nearway::io
