// Where a raster's cells are.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "mesh/mask.h"

namespace nearway {

/// Cells are numbered from 0, row by row.
struct Grid {
  std::size_t columns = 0;
  std::size_t rows = 0;
  Point corner;  ///< The outer corner of the first cell.
  Point across;  ///< From one column to the next.
  Point down;    ///< From one row to the next.

  friend bool operator==(const Grid&, const Grid&) = default;

  [[nodiscard]] std::size_t size() const { return columns * rows; }
  [[nodiscard]] Point centre(std::size_t cell) const;
  [[nodiscard]] std::optional<std::size_t> cell_at(Point point, bool lonlat) const;

  /// Of the cells that are not 0. A grid that goes round the Earth meets itself exactly.
  [[nodiscard]] std::vector<Polygon> outline(std::vector<std::uint8_t> cells, bool lonlat) const;
};

}  // namespace nearway
