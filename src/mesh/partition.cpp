#include "mesh/partition.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "base/check.h"
#include "base/stop.h"

namespace nearway {
namespace {

/// Labels each inside face with its component, and the others with the number of components.
/// Returns how many faces have each label. Union and find take the faces in the order of memory,
/// where a flood would wander.
std::vector<std::uint32_t> label_faces(const Triangulation& mesh,
                                       const IdVector<FaceId, std::uint8_t>& inside,
                                       IdVector<FaceId, std::uint32_t>& labels) {
  // At first, a label is an earlier face of the same component, or else the face itself.
  labels.resize(mesh.faces.size());
  const auto leader_of = [&](FaceId face) {
    while (labels[face] != raw(face)) face = FaceId{labels[face] = labels[FaceId{labels[face]}]};
    return face;
  };
  std::uint32_t components = 0;
  for (FaceId face{0}; raw(face) < labels.size(); face = FaceId{raw(face) + 1}) {
    if (inside[face] == 0) continue;
    stop_point();
    FaceId leader = face;
    labels[face] = raw(face);
    ++components;
    for (const SideId twin : mesh.faces[face].twins) {
      if (face_of(twin) > face || inside[face_of(twin)] == 0) continue;
      const auto [first, second] = std::minmax({leader, leader_of(face_of(twin))});
      components -= first != second ? 1 : 0;
      labels[second] = raw(leader = first);
    }
  }

  std::vector<std::uint32_t> sizes(components + 1);
  for (std::uint32_t id = 0, seen = 0; id < labels.size(); ++id) {
    std::uint32_t& label = labels[FaceId{id}];
    label = inside[FaceId{id}] == 0 ? components : label == id ? seen++ : labels[FaceId{label}];
    ++sizes[label];
  }
  return sizes;
}

/// Turns a range of faces into a component.
class Extractor {
 public:
  Extractor(const Triangulation& mesh, FaceId first, FaceId end)
      : mesh_(mesh), first_(raw(first)), end_(raw(end)) {}

  Component extract() && {
    // The least point, by x and then y, is on the outer ring and on no other.
    const auto start_of = [&](SideId edge) {
      const Point p = mesh_.points[mesh_.from(edge)];
      return std::pair(p.x, p.y);
    };
    const std::vector<SideId> boundary = copy_triangles();
    component_.points.reserve(boundary.size());
    if (!boundary.empty()) trace_ring(std::ranges::min(boundary, {}, start_of));
    for (const SideId edge : boundary) {
      if (vertex_at(edge) == kNo<VertexId>) trace_ring(edge);
    }
    for (std::uint32_t face = first_; face < end_; ++face) {
      stop_point();
      for (std::uint32_t side = 0; side < 3; ++side) {
        const SideId edge = side_id(FaceId{face}, side);
        if (vertex_at(edge) == kNo<VertexId>) add_interior_vertex(edge);
      }
    }
    return std::move(component_);
  }

 private:
  [[nodiscard]] TriangleId triangle_of(SideId edge) const {
    const std::uint32_t face = raw(face_of(edge));
    return first_ <= face && face < end_ ? TriangleId{face - first_} : kNo<TriangleId>;
  }

  VertexId& vertex_at(SideId edge) {
    return component_.triangles[triangle_of(edge)].vertices[side_of(edge)];
  }

  /// Fills in the neighbours, and returns the edges that have none.
  std::vector<SideId> copy_triangles() {
    std::vector<SideId> boundary;
    component_.triangles.reserve(end_ - first_);
    for (std::uint32_t face = first_; face < end_; ++face) {
      stop_point();
      Triangle& triangle = component_.triangles.emplace_back();
      triangle.vertices.fill(kNo<VertexId>);
      for (std::uint32_t side = 0; side < 3; ++side) {
        const SideId edge = side_id(FaceId{face}, side);
        triangle.neighbors[side] = triangle_of(mesh_.twin(edge));
        if (triangle.neighbors[side] == kNo<TriangleId>) boundary.push_back(edge);
      }
    }
    return boundary;
  }

  /// Turning through the inside, from one boundary edge to the next, sweeps exactly one wedge.
  void trace_ring(SideId start) {
    VertexId vertex = component_.points.add(mesh_.points[mesh_.from(start)]);
    const VertexId first = vertex;
    SideId edge = start;
    do {
      stop_point();
      SideId after = next(edge);
      while (!is_boundary(after)) after = next(mesh_.twin(after));
      vertex = after == start ? first : component_.points.add(mesh_.points[mesh_.from(after)]);
      for (edge = next(edge); edge != after; edge = next(mesh_.twin(edge)))
        vertex_at(edge) = vertex;
      vertex_at(edge) = vertex;
    } while (edge != start);
    component_.ring_ends.push_back(component_.points.size());
  }

  void add_interior_vertex(SideId edge) {
    const VertexId vertex = component_.points.add(mesh_.points[mesh_.from(edge)]);
    for (; vertex_at(edge) != vertex; edge = next(mesh_.twin(edge))) vertex_at(edge) = vertex;
  }

  [[nodiscard]] bool is_boundary(SideId edge) const {
    return triangle_of(mesh_.twin(edge)) == kNo<TriangleId>;
  }

  const Triangulation& mesh_;
  std::uint32_t first_;
  std::uint32_t end_;
  Component component_;
};

}  // namespace

Partition partition(Triangulation triangulation, const IdVector<FaceId, std::uint8_t>& inside,
                    std::span<FaceId> followed) {
  NEARWAY_ASSERT(inside.size() == triangulation.faces.size());
  IdVector<FaceId, std::uint32_t> places;
  std::vector<std::uint32_t> free = label_faces(triangulation, inside, places);
  std::exclusive_scan(free.begin(), free.end(), free.begin(), std::uint32_t{0});
  std::vector<FaceId> starts;
  starts.reserve(free.size());
  for (const std::uint32_t start : free) starts.push_back(FaceId{start});
  for (std::uint32_t& label : places) label = free[label]++;
  for (FaceId& face : followed) face = FaceId{places[face]};

  IdVector<FaceId, Face> faces(places.size());
  auto place = places.begin();
  for (Face face : triangulation.faces) {
    stop_point();
    for (SideId& twin : face.twins) {
      if (twin != kNo<SideId>) twin = side_id(FaceId{places[face_of(twin)]}, side_of(twin));
    }
    faces[FaceId{*place++}] = face;
  }
  return {{std::move(triangulation.points), std::move(faces)}, std::move(starts)};
}

Component extract_component(const Partition& partition, ComponentId id) {
  NEARWAY_ASSERT(raw(id) < partition.component_count());
  return Extractor(partition.triangulation, partition.starts[raw(id)],
                   partition.starts[raw(id) + 1])
      .extract();
}

}  // namespace nearway
