// A vertex in a tree of shortest paths, and the search along its ancestors.
#pragma once

#include <cstdint>

#include "base/ids.h"
#include "base/work.h"
#include "nearway/geometry.h"

namespace nearway {

/// A corner refers to others by their offsets from it in one array, so the array may move.
struct Corner {
  Point point;
  /// The distance from the root, and the part of that which rounding lost, as a fraction of it.
  /// Without the residue, a short path would carry the rounding of a far root.
  double distance = 0;
  float residue = 0;
  VertexId vertex{};
  std::int16_t to_parent = 0;
  std::int16_t to_jump = 0;
  /// Set only in a portal's right-hand tree. From a hidden corner it leads to where the paths to
  /// the portal's two ends part. From any other corner it leads to that vertex's parent in the
  /// left-hand tree, if there is one.
  std::int16_t to_fork = 0;
  std::uint16_t depth : 15 = 0;
  /// Whether the corner cannot see the portal. Behind such a corner the two trees agree, so only
  /// the right-hand tree goes on.
  bool is_hidden : 1 = false;

  [[nodiscard]] const Corner* parent() const { return this + to_parent; }
  [[nodiscard]] const Corner* jump() const { return this + to_jump; }
  [[nodiscard]] const Corner* fork() const { return to_fork == 0 ? nullptr : this + to_fork; }

  [[nodiscard]] double distance_to(const Corner& ancestor) const {
    return (distance - ancestor.distance) +
           (distance * residue - ancestor.distance * ancestor.residue);
  }
};

/// The ancestor that a new child of `parent` should jump to, so that any other is O(log n) steps
/// and jumps away (Myers 1983). A root jumps to itself.
template <class Node>
const Node* jump_below(const Node* parent) {
  const Node* jump = parent->jump();
  return parent->depth - jump->depth == jump->depth - jump->jump()->depth ? jump->jump() : parent;
}

/// The first of a node and its ancestors for which `leaves` is false. `leaves` must be false for
/// all nodes above that one, and for the root. O(log n) calls.
template <class Node, class Predicate>
const Node* climb(const Node* node, Predicate leaves) {
  if (!leaves(node)) return node;
  while (true) {
    ++work_done.comparisons;
    if (node->jump() != node->parent() && leaves(node->jump())) {
      node = node->jump();
    } else {
      node = node->parent();
      if (!leaves(node)) return node;
    }
  }
}

/// Goes up from a corner, no higher than depth `top`, along the edges of which `holds(from, to)` is
/// true. Once false, `holds` must stay false.
template <class Predicate>
const Corner* climb(const Corner* from, std::int64_t top, Predicate holds) {
  return climb(from, [&](const Corner* corner) {
    return corner->depth > top && holds(corner->point, corner->parent()->point);
  });
}

inline constexpr auto kEveryEdge = [](Point /*from*/, Point /*to*/) { return true; };

}  // namespace nearway
