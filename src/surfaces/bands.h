// A grid's cells, some whole rows at a time, so that no more than those need be in memory.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "nearway/grid.h"

namespace nearway::surfaces {

inline constexpr std::size_t kCellsInBand = std::size_t{1} << 20;

struct Band {
  std::size_t first = 0;
  std::size_t size = 0;
};

/// Each band has at most `kCellsInBand` cells, or else one row.
inline std::vector<Band> bands_of(std::size_t columns, std::size_t rows) {
  std::vector<Band> bands;
  if (columns == 0) return bands;
  const std::size_t most = std::max<std::size_t>(1, kCellsInBand / columns);
  for (std::size_t row = 0; row < rows; row += most)
    bands.push_back({row * columns, std::min(most, rows - row) * columns});
  return bands;
}

inline std::vector<Point> centres_of(const Grid& grid, Band band) {
  std::vector<Point> centres(band.size);
  for (std::size_t i = 0; i < band.size; ++i) centres[i] = grid.centre(band.first + i);
  return centres;
}

}  // namespace nearway::surfaces
