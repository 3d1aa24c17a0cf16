// A cone: the straight continuations of one shortest path, from its last bend. Both propagators
// move cones from triangle to triangle.
//
// A cone's sides are given by points, and exact predicates decide what lies between them. A cone
// only ever narrows, so whatever it reaches is reached by a true path, whatever the rounding.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include "geometry/anchor.h"
#include "geometry/vector_box.h"
#include "holes/core/half_edges.h"

namespace nearway {

/// One of the places that a search starts from.
enum class SourceId : std::uint32_t {};

/// The tip of a cone: a source, or a corner that a path from that source turns at.
struct Root : Anchor {
  SourceId source{};
  VertexId vertex = kNo<VertexId>;  ///< None at the source itself.

  friend bool operator==(const Root&, const Root&) = default;
};

/// A root with its point's embedding, which lower bounds need often and the sphere makes costly.
template <class Metric>
struct EmbeddedRoot : Root {
  typename Metric::Vector embedded;
};

/// The rays from a root that pass between two points.
template <class RootType>
struct ConeFrom {
  RootType root;
  Point left;
  Point right;

  /// Every ray, for a root that sees all of its triangle.
  static ConeFrom all_round(const RootType& root) { return {root, root.point, root.point}; }
  [[nodiscard]] bool is_all_round() const { return left == root.point; }
};

/// The wavefront's cones own their roots. A cone search's share them.
using Cone = ConeFrom<Root>;
template <class Metric>
using ConeView = ConeFrom<const EmbeddedRoot<Metric>&>;

/// Whether a point lies in the cone, or on one of its sides.
template <class Metric, class RootType>
bool holds(const ConeFrom<RootType>& cone, Point point) {
  return cone.is_all_round() || (Metric::orientation(cone.root.point, cone.left, point) <= 0 &&
                                 Metric::orientation(cone.root.point, cone.right, point) >= 0);
}

/// Whether the root's ray to `a` is strictly left of its ray to `b`.
template <class Metric>
bool is_left_of(const Root& root, Point a, Point b) {
  return Metric::orientation(root.point, b, a) > 0;
}

/// A cone as two half-spaces, for telling quickly that it misses a box.
template <class Metric>
struct ConeSides {
  ConeSides(const ConeView<Metric>& cone, double rounding) : margin(rounding) {
    if (cone.is_all_round()) return;
    halves = {Metric::left_of(cone.root.point, cone.left),
              Metric::left_of(cone.root.point, cone.right)};
    for (double& coordinate : halves[0].normal) coordinate = -coordinate;
  }

  [[nodiscard]] bool may_meet(const VectorBox<typename Metric::Vector>& box) const {
    return box.meets(halves[0], margin) && box.meets(halves[1], margin);
  }

  std::array<HalfSpace<typename Metric::Vector>, 2> halves{};
  double margin;
};

/// Whether rays from a point cross a half-edge forward, before they meet again at its antipode.
template <class Metric>
bool faces(const HalfEdges& mesh, Point from, HalfEdgeId exit) {
  return Metric::orientation(from, mesh.point(mesh[exit].right), mesh.point(mesh[exit].left)) > 0;
}

/// Whether rays from a point end in the triangle that they have entered, because it holds that
/// point's antipode. They then face neither of the ways on.
template <class Metric>
[[gnu::always_inline]] inline bool ends_in(const HalfEdges& mesh, Point from,
                                           const HalfEdge& entry) {
  if constexpr (Metric::kHasAntipodes) {
    // No triangle leaves its octant.
    const Point ahead = mesh.point(entry.ahead);
    const Vector3 a = Metric::ray(from);
    const Vector3 b = Metric::ray(ahead);
    return std::max({a.x * b.x, a.y * b.y, a.z * b.z}) <= 0 &&
           Metric::orientation(from, ahead, mesh.point(entry.left)) <= 0 &&
           Metric::orientation(from, mesh.point(entry.right), ahead) <= 0;
  }
  return false;
}

}  // namespace nearway
