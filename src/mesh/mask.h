// The outline of a raster's cells.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "nearway/geometry.h"

namespace nearway {

struct Mask {
  std::size_t columns = 0;
  std::size_t rows = 0;
  std::vector<std::uint8_t> cells;  ///< Row by row. Those that are not 0 are inside.
};

/// One polygon for each group of cells that share sides. The cell in column i and row j is the
/// square from (i, j) to (i + 1, j + 1).
std::vector<Polygon> trace(const Mask& mask);

}  // namespace nearway
