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
void trim(Ring& ring, const Box& box) {
  std::size_t kept = 0;
  unsigned all = ~0U;
  for (const Point point : ring) {
    const unsigned sides = sides_passed(point, box);
    all &= sides;
    while (kept > 1 &&
           (sides & sides_passed(ring[kept - 1], box) & sides_passed(ring[kept - 2], box)) != 0)
      --kept;
    ring[kept++] = point;
  }
  ring.resize(all == 0 ? kept : 0);
}

}  // namespace

void trim(std::vector<Polygon>& polygons, const Box& box) {
  for_each_ring(polygons, [&](RingName, Ring& ring) { trim(ring, box); });
  std::erase_if(polygons, [](const Polygon& polygon) { return polygon.outer.empty(); });
  for (Polygon& polygon : polygons)
    std::erase_if(polygon.holes, [](const Ring& hole) { return hole.empty(); });
}

}  // namespace nearway
