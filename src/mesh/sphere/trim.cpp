#include "mesh/sphere/trim.h"

#include "mesh/overlay.h"

namespace nearway {
namespace {

/// A bit for each side of the box that the point is beyond.
unsigned sides_passed(Point p, const Box& box) {
  return (p.x < box.min.x ? 1U : 0U) | (p.x > box.max.x ? 2U : 0U) | (p.y < box.min.y ? 4U : 0U) |
         (p.y > box.max.y ? 8U : 0U);
}

/// A vertex can go if the triangle that it makes with its neighbours is beyond one side.
Ring trimmed(const Ring& ring, const Box& box) {
  Ring kept;
  unsigned all = ~0U;
  for (const Point point : ring) {
    const unsigned sides = sides_passed(point, box);
    all &= sides;
    while (kept.size() > 1 &&
           (sides & sides_passed(kept.back(), box) & sides_passed(kept.end()[-2], box)) != 0)
      kept.pop_back();
    kept.push_back(point);
  }
  return all == 0 ? kept : Ring();
}

}  // namespace

void trim(std::vector<Polygon>& polygons, const Box& box) {
  for_each_ring(polygons, [&](RingName, Ring& ring) { ring = trimmed(ring, box); });
  std::erase_if(polygons, [](const Polygon& polygon) { return polygon.outer.empty(); });
  for (Polygon& polygon : polygons)
    std::erase_if(polygon.holes, [](const Ring& hole) { return hole.empty(); });
}

}  // namespace nearway
