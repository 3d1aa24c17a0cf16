#include "mesh/holes.h"

#include <map>
#include <utility>

namespace nearway {
namespace {

/// Cuts a ring wherever it comes back to a point, into loops that do not.
void append_loops(const Ring& ring, std::vector<Ring>& loops) {
  Ring open;
  std::map<std::pair<double, double>, std::size_t> positions;
  for (const Point point : ring) {
    const auto [entry, is_new] = positions.try_emplace({point.x, point.y}, open.size());
    if (is_new) {
      open.push_back(point);
      continue;
    }
    const std::size_t start = entry->second;
    loops.emplace_back(open.data() + start, open.data() + open.size());
    for (; open.size() > start + 1; open.pop_back())
      positions.erase({open.back().x, open.back().y});
  }
  loops.push_back(std::move(open));
}

}  // namespace

bool fill_holes(std::vector<Polygon>& outline, double smallest, AreaOf area_of) {
  bool has_filled = false;
  for (Polygon& polygon : outline) {
    std::vector<Ring> loops;
    append_loops(polygon.outer, loops);
    for (const Ring& hole : polygon.holes) append_loops(hole, loops);
    polygon = {};
    double largest = 0;
    for (Ring& loop : loops) {
      const double area = area_of(loop);
      if (area > largest) {
        largest = area;
        polygon.outer = std::move(loop);
      } else if (-area >= smallest) {
        polygon.holes.push_back(std::move(loop));
      } else {
        has_filled = true;
      }
    }
  }
  return has_filled;
}

}  // namespace nearway
