// A grid's cells, some whole rows at a time, so that no more than those need be in memory.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "nearway/batch.h"
#include "nearway/grid.h"

namespace nearway::surfaces {

inline constexpr std::size_t kCellsInBand = std::size_t{1} << 20;

struct Band {
  std::size_t first = 0;
  std::size_t size = 0;
};

/// Each band has at most `most` cells, or else one row.
inline std::vector<Band> bands_of(const Grid& grid, std::size_t most = kCellsInBand) {
  std::vector<Band> bands;
  if (grid.size() == 0) return bands;
  const std::size_t size = std::max<std::size_t>(1, most / grid.columns()) * grid.columns();
  for (std::size_t first = 0; first < grid.size(); first += size)
    bands.push_back({first, std::min(size, grid.size() - first)});
  return bands;
}

inline std::vector<Point> centres_of(const Grid& grid, Band band) {
  std::vector<Point> centres(band.size);
  for (std::size_t i = 0; i < band.size; ++i) centres[i] = grid.centre(band.first + i);
  return centres;
}

/// The batch for a later share of the work: its progress goes on from `done`.
inline Batch after(std::size_t done, const Batch& batch) {
  if (!batch.progress) return batch;
  return {batch.threads, [done, &batch](std::size_t more) { batch.progress(done + more); },
          batch.poll};
}

}  // namespace nearway::surfaces
