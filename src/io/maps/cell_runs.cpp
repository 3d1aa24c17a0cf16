#include "io/maps/cell_runs.h"

#include <cmath>
#include <map>
#include <utility>

#include "geometry/point.h"

namespace nearway::io {

std::vector<CellRun> cell_runs(std::span<const Patch> cells, Point size, double finest) {
  if (cells.empty()) return {};
  const Point origin = cells[0].centre - 0.5 * size;
  const Point block{size.x * std::ceil(finest / size.x), size.y * std::ceil(finest / size.y)};
  std::map<std::pair<double, double>, std::size_t> colours;  // by row and column
  for (const auto& [centre, colour] : cells) {
    const Point at = centre - origin;
    colours.try_emplace({std::floor(at.y / block.y), std::floor(at.x / block.x)}, colour);
  }

  std::vector<CellRun> runs;
  std::pair<double, double> next;
  for (const auto& [at, colour] : colours) {
    const Point corner = origin + Point{at.second * block.x, at.first * block.y};
    if (runs.empty() || at != next || colour != runs.back().colour)
      runs.push_back({{corner, corner}, colour});
    runs.back().box.max = corner + block;
    next = {at.first, at.second + 1};
  }
  return runs;
}

}  // namespace nearway::io
