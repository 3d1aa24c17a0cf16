#include "mesh/holes.h"

#include <algorithm>
#include <map>
#include <utility>

#include "geometry/point.h"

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

/// A sort finds this out in a fraction of the time that cutting takes.
bool touches_itself(Ring ring) {
  std::ranges::sort(ring, {}, [](Point p) { return std::pair(p.x, p.y); });
  return std::ranges::adjacent_find(ring) != ring.end();
}

}  // namespace

void separate_rings(std::vector<Polygon>& outline) {
  for (Polygon& polygon : outline) {
    std::vector<Ring> loops;
    const auto add = [&](Ring& ring) {
      touches_itself(ring) ? append_loops(ring, loops) : loops.push_back(std::move(ring));
    };
    add(polygon.outer);
    // The inside is connected, so only one loop is anticlockwise.
    const auto outer =
        std::ranges::max_element(loops, {}, [](const Ring& loop) { return signed_area(loop); });
    polygon.outer = std::move(*outer);
    loops.erase(outer);
    std::ranges::for_each(polygon.holes, add);
    polygon.holes = std::move(loops);
  }
}

bool fill_holes(std::vector<Polygon>& outline, double smallest, AreaOf area_of) {
  separate_rings(outline);
  std::size_t filled = 0;
  for (Polygon& polygon : outline) {
    filled +=
        std::erase_if(polygon.holes, [&](const Ring& hole) { return -area_of(hole) < smallest; });
  }
  return filled > 0;
}

}  // namespace nearway
