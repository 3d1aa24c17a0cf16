#include "paths/path_trees.h"

#include <utility>

namespace nearway {

/// Grows a part's two trees outward from its gate, a triangle at a time.
class PathTrees::Builder {
 public:
  Builder(PathTrees& trees, const Component& polygon, const Decomposition& parts,
          DistanceFunction distance)
      : trees_(trees),
        polygon_(polygon),
        parts_(parts),
        distance_(distance),
        reached_(polygon.points.size()) {}

  void grow(PartId id) {
    const Part& part = parts_[id];
    for (const Hand end : kHands) {
      const CornerId root{raw(part.gate[end])};
      reached_[part.gate[end]].own[end] = root;
      reached_[part.gate[other(end)]].own[end] = kNo<CornerId>;
      reached_[part.gate[other(end)]].parent[end] = root;
      reached_[part.gate[end]].parent[end] = kNo<CornerId>;
    }
    stack_.emplace_back(part.at_gate, parts_[Decomposition::sibling(id)].at_gate);
    while (!stack_.empty()) {
      const auto [current, previous] = stack_.back();
      stack_.pop_back();
      const Triangle& triangle = polygon_.triangles[current];
      trees_.mouths_[trees_.first_mouth_[current] + part.level] =
          enter(triangle, edge_toward(triangle, previous));
      for (const TriangleId next : triangle.neighbors) {
        if (next != kNo<TriangleId> && parts_.parting_level(current, next) > part.level &&
            next != previous) {
          stack_.emplace_back(next, current);
        }
      }
    }
  }

 private:
  /// A vertex in each of the two trees: its parent, and its own corner once a path turns at it.
  struct Reached {
    ByHand<CornerId> parent;
    ByHand<CornerId> own;
  };

  /// Attaches the vertex opposite the edge, and returns the triangle's entry in `mouths_`.
  Mouth enter(const Triangle& triangle, unsigned edge) {
    const ByHand<VertexId> ends = {triangle.vertices[(edge + 1) % 3], triangle.vertices[edge]};
    const VertexId opposite = triangle.vertices[(edge + 2) % 3];
    reached_[opposite].own = {kNo<CornerId>, kNo<CornerId>};

    const Mouth right = attach(kRight, ends, opposite);
    if (trees_[trees_.common_ancestor(right)].is_hidden()) return right;
    trees_.open_mouths_.push_back({right, attach(kLeft, ends, opposite)});
    return {kNo<CornerId>, static_cast<CornerId>(trees_.open_mouths_.size() - 1)};
  }

  Mouth attach(Hand tree, ByHand<VertexId> ends, VertexId opposite) {
    const Point target = polygon_.points[opposite];
    Mouth mouth;
    for (const Hand hand : kHands) {
      Reached& end = reached_[ends[hand]];
      if (end.own[tree] == kNo<CornerId> &&
          turns(hand, trees_.point(end.parent[tree]), polygon_.points[ends[hand]], target)) {
        end.own[tree] = add_corner(tree, ends[hand]);
      }
      mouth[hand] = end.own[tree] == kNo<CornerId> ? end.parent[tree] : end.own[tree];
    }
    reached_[opposite].parent[tree] = trees_.tangent(mouth, target);
    return mouth;
  }

  CornerId add_corner(Hand tree, VertexId vertex) {
    const ByHand<CornerId> parents = reached_[vertex].parent;
    const Corner& parent = trees_[parents[tree]];
    const Corner& jump = trees_[parent.jump];
    const bool equal_jumps = parent.depth - jump.depth == jump.depth - trees_[jump.jump].depth;
    Corner corner = {.distance = parent.distance +
                                 distance_(polygon_.points[parent.vertex], polygon_.points[vertex]),
                     .vertex = vertex,
                     .parent = parents[tree],
                     .jump = equal_jumps ? jump.jump : parents[tree],
                     .depth = parent.depth + 1};
    if (tree == kRight && (parent.is_hidden() || parents[kLeft] != kNo<CornerId>)) {
      corner.apex = trees_.apex(parents);
    }
    return trees_.corners_.add(corner);
  }

  PathTrees& trees_;
  const Component& polygon_;
  const Decomposition& parts_;
  DistanceFunction distance_;
  IdVector<VertexId, Reached> reached_;
  std::vector<std::pair<TriangleId, TriangleId>> stack_;
};

PathTrees::PathTrees(const Component& polygon, const Decomposition& parts,
                     DistanceFunction distance)
    : points_(polygon.points), first_mouth_(polygon.triangles.size()) {
  std::size_t mouths = 0;
  for (std::uint32_t i = 1; i < parts.size(); ++i) {
    if (const Part& part = parts[PartId{i}]; part.is_triangle()) {
      first_mouth_[part.at_gate] = mouths;
      mouths += part.level + 1;
    }
  }
  mouths_.resize(mouths);
  // Enough for a real coast, so that growth does not hold two copies at once.
  corners_.reserve(points_.size() + mouths / 2);
  open_mouths_.reserve(mouths / 2);
  for (std::uint32_t i = 0; i < points_.size(); ++i) {
    corners_.add({.vertex = VertexId{i}, .jump = CornerId{i}});
  }

  Builder builder(*this, polygon, parts, distance);
  for (std::uint32_t i = 1; i < parts.size(); ++i) builder.grow(PartId{i});
}

CornerId PathTrees::common_ancestor(Mouth mouth) const {
  auto [a, b] = mouth;
  if (a == b) return a;
  a = ancestor(a, corners_[b].depth);
  b = ancestor(b, corners_[a].depth);
  while (a != b) {
    const bool jumps = corners_[a].jump != corners_[b].jump;
    a = jumps ? corners_[a].jump : corners_[a].parent;
    b = jumps ? corners_[b].jump : corners_[b].parent;
  }
  return a;
}

CornerId PathTrees::tangent(Mouth mouth, Point to) const {
  const CornerId apex = common_ancestor(mouth);
  for (const Hand hand : kHands) {
    if (mouth[hand] == apex) continue;
    const auto is_missed = [&](CornerId corner) {
      return !turns(hand, point(corners_[corner].parent), point(corner), to);
    };
    if (!is_missed(mouth[hand])) return mouth[hand];
    const CornerId last = corners_[climb(mouth[hand], corners_[apex].depth + 1, is_missed)].parent;
    if (last != apex) return last;
  }
  return apex;
}

ByHand<CornerId> PathTrees::first_corners(int level, TriangleId triangle, Point from) const {
  const Mouth mouth = mouths_[first_mouth_[triangle] + level];
  if (mouth[0] != kNo<CornerId>) return {tangent(mouth, from), kNo<CornerId>};

  // A point on a corner must not have it as its first: a step of no length has no direction.
  const auto first = [&](Hand tree) {
    const CornerId corner = tangent(open_mouths_[raw(mouth[1])][tree], from);
    return corners_[corner].depth > 0 && point(corner) == from ? corners_[corner].parent : corner;
  };
  const CornerId right = first(kRight);
  return {right, corners_[right].is_hidden() ? kNo<CornerId> : first(kLeft)};
}

}  // namespace nearway
