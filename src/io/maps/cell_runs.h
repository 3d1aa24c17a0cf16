// A grid's cells as few boxes, for a projection that bends them.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "geometry/box.h"

namespace nearway::io {

struct Patch {
  Point centre;
  std::size_t colour = 0;
};

struct CellRun {
  Box box;
  std::size_t colour = 0;
};

/// Joins the neighbours in a row that have one colour. Cells smaller than `finest` are first
/// gathered into blocks, each in the colour of its first.
std::vector<CellRun> cell_runs(std::span<const Patch> cells, Point size, double finest);

}  // namespace nearway::io
