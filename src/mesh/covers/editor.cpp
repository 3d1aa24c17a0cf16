#include "mesh/covers/editor.h"

#include <array>
#include <cmath>

#include "base/stop.h"

namespace nearway {
namespace {

/// Whether `d` is in the circle through an anticlockwise triangle, by more than rounding.
bool is_surely_in_circle(Point a, Point b, Point c, Point d) {
  const std::array<Point, 3> to{a - d, b - d, c - d};
  double sum = 0;
  double size = 0;
  for (std::uint32_t i = 0; i < 3; ++i) {
    const Point u = to[next_side(i)];
    const Point v = to[last_side(i)];
    sum += dot(to[i], to[i]) * cross(u, v);
    size += dot(to[i], to[i]) * (std::abs(u.x * v.y) + std::abs(u.y * v.x));
  }
  return sum > 0x1p-48 * size + 0x1p-1000;  // Three times the bound of Shewchuk (1997).
}

}  // namespace

MeshEditor::MeshEditor(Component component)
    : mesh_{std::move(component), {}},
      degrees_(mesh_.points.size()),
      has_changed_(mesh_.triangles.size()) {
  mesh_.homes.resize(mesh_.points.size());
  for (TriangleId id{0}; raw(id) < mesh_.triangles.size(); id = TriangleId{raw(id) + 1}) {
    for (const VertexId vertex : mesh_.triangles[id].vertices) {
      mesh_.homes[vertex] = id;
      ++degrees_[vertex];
    }
  }
}

bool MeshEditor::is_fixed(Edge edge) const {
  return fixed_.contains(key(edge)) ||
         FlatSheet::is_border(mesh_, point(edge.first), point(edge.second));
}

/// None if the edge is a wall, or has gone.
std::optional<MeshEditor::Quad> MeshEditor::quad_round(Edge edge) const {
  if (degrees_[edge.first] > degrees_[edge.second]) std::swap(edge.first, edge.second);
  const auto near =
      mesh_.find_at(edge.first, [&](TriangleSide side) { return mesh_.to(side) == edge.second; });
  if (!near || mesh_.beyond(*near) == kNo<TriangleId>) return std::nullopt;
  const TriangleSide far = mesh_.side_from(edge.second, mesh_.beyond(*near));
  return Quad{*near, far, edge.first, edge.second, mesh_.apex(*near), mesh_.apex(far)};
}

bool MeshEditor::is_convex(const Quad& quad) const {
  return mesh_.turn(point(quad.c), point(quad.a), point(quad.d)) > 0 &&
         mesh_.turn(point(quad.d), point(quad.b), point(quad.c)) > 0;
}

/// The triangle that holds a point, if a straight edge to there could be made. `crossed` gets the
/// edges that are in its way.
std::optional<TriangleId> MeshEditor::way(VertexId from, Point to,
                                          std::vector<Edge>& crossed) const {
  constexpr std::size_t kMostCrossed = 64;  // Clearing a way takes up to the square of this.
  crossed.clear();
  const Trace end = trace(mesh_, from, to, [&](VertexId right, VertexId left) {
    crossed.emplace_back(right, left);
    return crossed.size() <= kMostCrossed && !is_fixed(crossed.back());
  });
  return end.triangle == kNo<TriangleId> ? std::nullopt : std::optional(end.triangle);
}

// Sloan's method (1993): of the edges in the way, some can always be flipped.
bool MeshEditor::join(VertexId from, VertexId to) {
  std::vector<Edge> crossed;
  const std::optional<TriangleId> end = way(from, point(to), crossed);
  // Where the boundary touches itself, another vertex has the same point.
  if (!end || std::ranges::count(mesh_.triangles[*end].vertices, to) == 0) return false;
  const auto side_of = [&](VertexId at) { return mesh_.turn(point(from), point(to), point(at)); };
  for (std::size_t i = 0; i < crossed.size(); ++i) {
    stop_point();
    const Quad quad = quad_round(crossed[i]).value();
    if (!is_convex(quad)) {
      crossed.emplace_back(quad.a, quad.b);
      continue;
    }
    flip(quad);
    if (side_of(quad.c) * side_of(quad.d) < 0) crossed.emplace_back(quad.c, quad.d);
  }
  fixed_.insert(key({from, to}));
  return true;
}

std::optional<VertexId> MeshEditor::join_by(VertexId from, Point at, VertexId to) {
  std::vector<Edge> crossed;
  const std::optional<TriangleId> home = way(from, at, crossed);
  if (!home || !way(to, at, crossed)) return std::nullopt;
  std::optional<Edge> under;
  for (std::uint32_t index = 0; index < 3; ++index) {
    const Edge edge{mesh_.from({*home, index}), mesh_.to({*home, index})};
    if (mesh_.turn(point(edge.first), point(edge.second), at) != 0) continue;
    if (under || is_fixed(edge) || !quad_round(edge)) return std::nullopt;
    under = edge;
  }
  const VertexId middle = split(*home, at);
  if (under) flip(quad_round(*under).value());  // One of the three triangles was flat.
  if (!join(from, middle) || !join(to, middle)) return std::nullopt;
  mesh_.covers.push_back({from, middle, to});
  return middle;
}

void MeshEditor::settle() {
  while (!unsettled_.empty()) {
    stop_point();
    const Edge edge = unsettled_.back();
    unsettled_.pop_back();
    const std::optional<Quad> quad = quad_round(edge);
    if (!quad) continue;
    const FlatSheet sheet(mesh_, quad->near.triangle);
    const auto flat = [&](VertexId vertex) { return sheet.flat(point(vertex)); };
    if (is_surely_in_circle(flat(quad->a), flat(quad->b), flat(quad->c), flat(quad->d)) &&
        !is_fixed(edge) && is_convex(*quad))
      flip(*quad);
  }
}

/// Writes a triangle, and makes each neighbour that already has their common edge point back at it.
void MeshEditor::put(TriangleId id, Triangle triangle) {
  mesh_.triangles[id] = triangle;
  has_changed_[raw(id)] = true;
  for (const VertexId vertex : triangle.vertices) mesh_.homes[vertex] = id;
  for (std::uint32_t index = 0; index < 3; ++index) {
    const TriangleId beyond = triangle.neighbors[index];
    if (beyond == kNo<TriangleId>) continue;
    const TriangleSide back = mesh_.side_from(mesh_.to({id, index}), beyond);
    if (mesh_.from(back) == mesh_.to({id, index}) && mesh_.to(back) == triangle.vertices[index])
      mesh_.triangles[beyond].neighbors[back.index] = id;
  }
}

void MeshEditor::flip(const Quad& quad) {
  const auto [near, far, a, b, c, d] = quad;
  const auto beyond = [&](TriangleSide side) { return mesh_.beyond(side); };
  const Triangle first{
      {c, a, d}, {beyond(LinkedMesh::last(near)), beyond(LinkedMesh::next(far)), far.triangle}};
  const Triangle second{
      {d, b, c}, {beyond(LinkedMesh::last(far)), beyond(LinkedMesh::next(near)), near.triangle}};
  put(near.triangle, first);
  put(far.triangle, second);
  --degrees_[a], --degrees_[b], ++degrees_[c], ++degrees_[d];
  unsettled_.insert(unsettled_.end(), {{c, a}, {a, d}, {d, b}, {b, c}});
}

VertexId MeshEditor::split(TriangleId id, Point at) {
  const VertexId middle = mesh_.points.add(at);
  mesh_.homes.push_back(id);
  degrees_.push_back(3);
  const Triangle whole = mesh_.triangles[id];
  const std::array ids{id, mesh_.triangles.add(whole), mesh_.triangles.add(whole)};
  has_changed_.resize(mesh_.triangles.size());
  for (std::uint32_t i = 0; i < 3; ++i) {
    const Edge rim{whole.vertices[i], whole.vertices[next_side(i)]};
    put(ids[i], {{rim.first, rim.second, middle},
                 {whole.neighbors[i], ids[next_side(i)], ids[last_side(i)]}});
    ++degrees_[rim.first];
    unsettled_.push_back(rim);
  }
  return middle;
}

}  // namespace nearway
