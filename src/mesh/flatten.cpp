#include "mesh/flatten.h"

#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

#include "base/stop.h"

namespace nearway {
namespace {

using NodesOfVertices = IdVector<Delaunay::Vertex, NodeId>;

/// The edge that leaves each triangle's lowest node, in the order of the edges' two nodes.
std::vector<Delaunay::Edge> first_edges(const Delaunay& mesh, const NodesOfVertices& nodes,
                                        std::size_t node_count) {
  using Edge = Delaunay::Edge;
  std::vector<Edge> firsts(2 * node_count);
  IdVector<NodeId, std::uint32_t> starts(node_count);
  std::size_t count = 0;
  for (Edge edge{0}; raw(edge) < mesh.edge_limit(); edge = Edge{raw(edge) + 1}) {
    if (mesh.next(edge) == kNo<Edge>) continue;
    // A branch on this could not be predicted.
    const NodeId from = nodes[mesh.from(edge)];
    const unsigned is_first = from < std::min(nodes[mesh.to(edge)], nodes[mesh.apex(edge)]) ? 1 : 0;
    firsts[count] = edge;
    count += is_first;
    starts[from] += is_first;
  }
  firsts.resize(count);
  stop_point(count);

  // A counting sort by the first node leaves runs of a few edges. A key is a second node and an
  // edge.
  std::exclusive_scan(starts.begin(), starts.end(), starts.begin(), std::uint32_t{0});
  std::vector<std::uint64_t> keys(count);
  for (const Edge edge : firsts)
    keys[starts[nodes[mesh.from(edge)]]++] =
        std::uint64_t{raw(nodes[mesh.to(edge)])} << 32 | raw(edge);
  for (std::uint32_t begin = 0; const std::uint32_t end : starts) {
    stop_point();
    if (end - begin > 1) std::sort(keys.begin() + begin, keys.begin() + end);
    begin = end;
  }
  std::ranges::transform(keys, firsts.begin(),
                         [](std::uint64_t key) { return Edge{static_cast<std::uint32_t>(key)}; });
  return firsts;
}

}  // namespace

Overlay flatten(Delaunay mesh, const NodesOfVertices& nodes, std::size_t node_count) {
  using Edge = Delaunay::Edge;
  const std::vector<Edge> firsts = first_edges(mesh, nodes, node_count);
  Overlay flat;
  auto& [points, faces] = flat.triangulation;
  points.resize(node_count);
  for (Delaunay::Vertex v{0}; raw(v) < nodes.size(); v = Delaunay::Vertex{raw(v) + 1}) {
    if (nodes[v] != kNo<NodeId>) points[nodes[v]] = mesh.point(v);
  }

  // A twin is at first an edge's id. To save room, each edge's side is noted in place of the next
  // edge.
  faces.resize(firsts.size());
  flat.drawn_sides.resize(firsts.size());
  for (FaceId id{0}; raw(id) < faces.size(); id = FaceId{raw(id) + 1}) {
    stop_point();
    Edge edge = firsts[raw(id)];
    unsigned drawn = 0;
    for (std::uint32_t side = 0; side < 3; ++side) {
      faces[id].nodes[side] = nodes[mesh.from(edge)];
      faces[id].twins[side] = SideId{raw(Delaunay::twin(edge))};
      drawn |= static_cast<unsigned>(mesh.is_constrained(edge)) << side;
      edge = mesh.exchange_next(edge, Edge{raw(side_id(id, side))});
    }
    flat.drawn_sides[id] = drawn;
  }
  for (Face& face : faces) {
    for (SideId& twin : face.twins) twin = SideId{raw(mesh.next(Edge{raw(twin)}))};
  }
  return flat;
}

}  // namespace nearway
