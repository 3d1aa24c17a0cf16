#include "holes/core/half_edges.h"

#include <algorithm>
#include <cmath>

#include "base/stop.h"

namespace nearway {

HalfEdges::HalfEdges(const Component& component, bool finds_pockets)
    : component_(component),
      pockets_(find_pockets(component, finds_pockets)),
      exits_(component.triangles.size(), {kNo<HalfEdgeId>, kNo<HalfEdgeId>, kNo<HalfEdgeId>}),
      first_at_(component.points.size(), kNo<TriangleId>),
      beside_(component.points.size(), {kNo<VertexId>, kNo<VertexId>}) {
  const auto& triangles = component.triangles;
  stop_point(triangles.size());
  std::uint32_t count = 0;
  for (TriangleId id{0}; raw(id) < triangles.size(); id = TriangleId{raw(id) + 1}) {
    for (std::size_t side = 0; side < 3; ++side) {
      const TriangleId beyond = triangles[id].neighbors[side];
      const VertexId from = triangles[id].vertices[side];
      if (first_at_[from] == kNo<TriangleId>) first_at_[from] = id;
      if (beyond == kNo<TriangleId>) {
        const VertexId to = triangles[id].vertices[(side + 1) % 3];
        first_at_[from] = id;
        beside_[from][1] = to;
        beside_[to][0] = from;
      } else if (id < beyond) {
        const auto& back = triangles[beyond].neighbors;
        exits_[id][side] = HalfEdgeId{count++};
        exits_[beyond][std::ranges::find(back, id) - back.begin()] = HalfEdgeId{count++};
      }
    }
  }

  half_edges_.resize(count);
  for (TriangleId id{0}; raw(id) < triangles.size(); id = TriangleId{raw(id) + 1}) {
    const auto& vertices = triangles[id].vertices;
    for (std::size_t side = 0; side < 3; ++side) {
      if (exits_[id][side] == kNo<HalfEdgeId>) continue;
      const std::size_t next = (side + 1) % 3;
      const std::size_t last = (side + 2) % 3;
      half_edges_[reverse(exits_[id][side])] = {
          id,
          vertices[side],
          vertices[next],
          vertices[last],
          exits_[id][last],
          exits_[id][next],
          !pockets_[id].holds(pockets_[triangles[id].neighbors[side]].rank)};
    }
  }

  for (VertexId id{0}; raw(id) < beside_.size(); id = VertexId{raw(id) + 1}) {
    const auto [before, after] = beside_[id];
    is_reflex_.push_back(before != kNo<VertexId> &&
                         component_.turn(point(before), point(id), point(after)) < 0);
    largest_coordinate_ =
        std::max({largest_coordinate_, std::abs(point(id).x), std::abs(point(id).y)});
  }
}

void HalfEdges::check() const {
  std::vector<bool> is_ranked(triangles());
  for (TriangleId id{0}; raw(id) < triangles(); id = TriangleId{raw(id) + 1}) {
    const Pocket& own = pockets_[id];
    NEARWAY_CHECK(own.holds(own.rank) && !is_ranked.at(own.rank));
    is_ranked[own.rank] = true;
    int ways_out = 0;
    for (const HalfEdgeId exit : exits_[id]) {
      if (exit == kNo<HalfEdgeId>) continue;
      const HalfEdge& out = half_edges_[exit];
      const HalfEdge& back = half_edges_[reverse(exit)];
      NEARWAY_CHECK(back.triangle == id && out.left == back.right && out.right == back.left);
      NEARWAY_CHECK(component_.turn(point(out.left), point(out.right), point(out.ahead)) > 0);
      NEARWAY_CHECK(!(out.is_inward && back.is_inward));
      ways_out += back.is_inward ? 1 : 0;
    }
    NEARWAY_CHECK(ways_out == (own.is_no_pocket() ? 0 : 1));
  }
}

}  // namespace nearway
