// The picture of some cells, with their sites.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "io/points.h"
#include "nearway/cells.h"

namespace nearway::io {

struct CellMap {
  const Domain& domain;
  const Crs& crs;
  std::optional<bool> is_water;
  std::span<const nearway::Cell> cells;
  std::span<const Record> sites;  ///< One for each cell.
  std::optional<double> within;

  [[nodiscard]] std::string svg(std::string_view credit) const;
};

}  // namespace nearway::io
