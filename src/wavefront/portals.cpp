#include "wavefront/portals.h"

#include <algorithm>
#include <cmath>

namespace nearway {

Portals::Portals(const Component& component)
    : component_(component),
      exits_(component.triangles.size(), {kNo<PortalId>, kNo<PortalId>, kNo<PortalId>}),
      first_at_(component.points.size()),
      is_reflex_(component.points.size()) {
  const auto& triangles = component.triangles;
  std::uint32_t count = 0;
  for (TriangleId id{0}; raw(id) < triangles.size(); id = TriangleId{raw(id) + 1}) {
    for (std::size_t side = 0; side < 3; ++side) {
      const TriangleId beyond = triangles[id].neighbors[side];
      if (beyond == kNo<TriangleId>) {
        first_at_[triangles[id].vertices[side]] = id;
      } else if (id < beyond) {
        const auto& back = triangles[beyond].neighbors;
        exits_[id][side] = PortalId{count++};
        exits_[beyond][std::ranges::find(back, id) - back.begin()] = PortalId{count++};
      }
    }
  }

  portals_.resize(count);
  for (TriangleId id{0}; raw(id) < triangles.size(); id = TriangleId{raw(id) + 1}) {
    const auto& vertices = triangles[id].vertices;
    for (std::size_t side = 0; side < 3; ++side) {
      if (exits_[id][side] == kNo<PortalId>) continue;
      const std::size_t next = (side + 1) % 3;
      const std::size_t last = (side + 2) % 3;
      portals_[reverse(exits_[id][side])] = {
          id, vertices[side], vertices[next], vertices[last], exits_[id][last], exits_[id][next]};
    }
  }

  for (std::size_t begin = 0; const std::size_t end : component.ring_ends) {
    const Point* points = component.points.data();
    for (std::size_t i = begin; i < end; ++i) {
      is_reflex_[i] = orientation(points[i == begin ? end - 1 : i - 1], points[i],
                                  points[i + 1 == end ? begin : i + 1]) < 0;
      largest_coordinate_ =
          std::max({largest_coordinate_, std::abs(points[i].x), std::abs(points[i].y)});
    }
    begin = end;
  }
}

bool Portals::sees(Place from, Place to, int steps) const {
  if (from.triangle == to.triangle) return true;
  const auto side_of = [&](VertexId vertex) {
    return orientation(from.point, to.point, point(vertex));
  };
  const auto is_exit = [&](PortalId id) {
    return id != kNo<PortalId> && side_of(portals_[id].left) > 0 &&
           side_of(portals_[id].right) <= 0;
  };
  // A vertex on the line counts as on its right. So the walk stays in triangles that the line
  // touches, and it meets the end's own triangle only if nothing lies between.
  const auto first = std::ranges::find_if(exits_[from.triangle], is_exit);
  PortalId id = first == exits_[from.triangle].end() ? kNo<PortalId> : *first;
  for (; id != kNo<PortalId> && steps > 0; --steps) {
    const Portal& portal = portals_[id];
    if (portal.triangle == to.triangle) return true;
    id = side_of(portal.ahead) > 0 ? portal.right_exit : portal.left_exit;
  }
  return false;
}

}  // namespace nearway
