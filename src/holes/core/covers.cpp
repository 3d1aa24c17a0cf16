#include "holes/core/covers.h"

#include <algorithm>

#include "base/stop.h"

namespace nearway {

Covers::Covers(const HalfEdges& mesh, bool is_on) : mesh_(mesh) {
  const std::vector<Cover>& covers = mesh.component().covers;
  if (!is_on || covers.empty()) return;
  first_apex_ = covers.front().apex;
  entered_.assign(2 * mesh.edges(), kNo<CoverId>);
  innermost_.assign(mesh.triangles(), kNo<CoverId>);
  outer_.assign(covers.size(), kNo<CoverId>);
  std::vector<bool> is_plain;  // Whether no other shore than its own lies under it.
  for (CoverId id{0}; const auto [start, apex, end] : covers) {
    const HalfEdgeId first = entry_between(apex, apex, start);
    entered_[first] = entered_[entry_between(apex, end, apex)] = id;
    is_plain.push_back(flood(id, mesh[first].triangle, is_plain));
    id = CoverId{raw(id) + 1};
  }
  // A cover with another shore under it is no dead end, and may even come before that shore's
  // covers.
  const auto is_mixed = [&](CoverId id) { return id != kNo<CoverId> && !is_plain[raw(id)]; };
  std::ranges::replace_if(entered_, is_mixed, kNo<CoverId>);
  std::ranges::replace_if(innermost_, is_mixed, kNo<CoverId>);
  std::ranges::replace_if(outer_, is_mixed, kNo<CoverId>);
  over_vertex_.assign(mesh.vertices(), CoverId{0});
  for (TriangleId id{0}; raw(id) < mesh.triangles(); id = TriangleId{raw(id) + 1}) {
    for (const VertexId vertex : mesh.vertices_of(id))
      over_vertex_[vertex] = std::max(over_vertex_[vertex], innermost_[id]);
  }
}

/// The half-edge with those ends, of which one is the apex.
HalfEdgeId Covers::entry_between(VertexId apex, VertexId left, VertexId right) const {
  HalfEdgeId found = kNo<HalfEdgeId>;
  mesh_.for_each_at(apex, [&](TriangleId triangle) {
    for (const HalfEdgeId exit : mesh_.exits(triangle)) {
      if (exit != kNo<HalfEdgeId> && mesh_[exit].left == left && mesh_[exit].right == right)
        found = exit;
    }
  });
  NEARWAY_CHECK(found != kNo<HalfEdgeId>);
  return found;
}

/// Marks what lies directly under a cover, and returns whether the cover is plain.
bool Covers::flood(CoverId id, TriangleId first, const std::vector<bool>& is_plain) {
  const Cover cover = (*this)[id];
  const VertexId last_wall = mesh_.beside(cover.end)[0];
  const auto is_own = [&](VertexId wall) { return cover.start <= wall && wall <= last_wall; };
  bool has_only_own = true;
  innermost_[first] = id;
  for (std::vector<TriangleId> stack{first}; !stack.empty();) {
    stop_point();
    const TriangleId triangle = stack.back();
    stack.pop_back();
    for (std::size_t side = 0; side < 3; ++side) {
      const HalfEdgeId exit = mesh_.exits(triangle)[side];
      if (exit == kNo<HalfEdgeId>) {
        has_only_own = has_only_own && is_own(mesh_.vertices_of(triangle)[side]);
      } else if (const CoverId inner = entered_[exit]; inner != kNo<CoverId>) {
        NEARWAY_CHECK(inner < id);
        outer_[inner] = id;
        has_only_own = has_only_own && is_plain[raw(inner)] && is_own((*this)[inner].start);
      } else if (entered_[reverse(exit)] != id && innermost_[mesh_[exit].triangle] != id) {
        innermost_[mesh_[exit].triangle] = id;
        stack.push_back(mesh_[exit].triangle);
      }
    }
  }
  return has_only_own;
}

}  // namespace nearway
