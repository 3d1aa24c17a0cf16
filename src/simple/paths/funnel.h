// The shortest paths from a point to a diagonal, and the path that joins two points across it.
#pragma once

#include <utility>

#include "geometry/anchor.h"
#include "simple/paths/path_trees.h"

namespace nearway {

/// One path from the source to the apex, then a convex chain to each end of the gate. The chains
/// are paths in the trees, so a funnel has constant size however long they are.
struct Funnel {
  Anchor apex;
  /// None where the apex is that end of the gate.
  ByHand<CornerId> first{};
  ByHand<double> first_offset{};
  /// None where the apex is the source itself.
  VertexId apex_vertex = kNo<VertexId>;
};

/// The apex of a funnel, or a corner of one of its chains.
struct Piece : Anchor {
  CornerId corner = kNo<CornerId>;
  Hand hand = kRight;

  [[nodiscard]] bool is_apex() const { return corner == kNo<CornerId>; }
  [[nodiscard]] bool is_on(Hand chain) const { return !is_apex() && hand == chain; }
};

/// The edge by which a shortest path crosses the diagonal, between a piece of each funnel.
struct Bridge {
  Piece from;
  Piece to;
};

template <class Metric>
double length(const Bridge& bridge) {
  return (bridge.from.offset + bridge.to.offset) +
         Metric::distance(bridge.from.point, bridge.to.point);
}

/// The funnel of a point whose paths to the gate's ends begin with these corners.
template <class Metric>
Funnel make_funnel(const PathTrees& trees, Point source, ByHand<CornerId> first) {
  const ByHand<CornerId> apex = trees.apex(first);
  Funnel funnel = {.apex = {source, 0}, .first = first};
  if (apex[kRight] != kNo<CornerId>) {
    funnel.apex = {trees.point(apex[kRight]),
                   Metric::distance(source, trees.point(first[kRight])) +
                       (trees[first[kRight]].distance - trees[apex[kRight]].distance)};
    funnel.apex_vertex = trees[apex[kRight]].vertex;
    funnel.first = {trees[apex[kRight]].parent, trees[apex[kLeft]].parent};
  }
  for (const Hand hand : kHands) {
    if (funnel.first[hand] != kNo<CornerId>) {
      funnel.first_offset[hand] =
          distance_via<Metric>(funnel.apex, trees.point(funnel.first[hand]));
    }
  }
  return funnel;
}

inline Piece chain_piece(const PathTrees& trees, const Funnel& funnel, Hand hand, CornerId corner) {
  const double along = trees[funnel.first[hand]].distance - trees[corner].distance;
  return {{trees.point(corner), funnel.first_offset[hand] + along}, corner, hand};
}

/// A funnel's pieces are numbered from the right end of the gate to the left, the apex being 0.
inline int piece_number(const PathTrees& trees, const Funnel& funnel, const Piece& piece) {
  if (piece.is_apex()) return 0;
  const auto steps = static_cast<int>(trees[funnel.first[piece.hand]].depth + 1 -  //
                                      trees[piece.corner].depth);
  return piece.hand == kLeft ? steps : -steps;
}

inline Piece numbered_piece(const PathTrees& trees, const Funnel& funnel, int number) {
  if (number == 0) return {funnel.apex};
  const Hand hand = number > 0 ? kLeft : kRight;
  const CornerId first = funnel.first[hand];
  return chain_piece(trees, funnel, hand,
                     trees.ancestor(first, trees[first].depth + 1 - std::abs(number)));
}

/// Follows a chain out from the apex for as long as `wraps(hand, previous_point, corner)` says that
/// the path goes round the corner. O(log m) calls.
template <class Predicate>
Piece follow(const PathTrees& trees, const Funnel& funnel, Predicate wraps) {
  for (const Hand hand : kHands) {
    CornerId corner = funnel.first[hand];
    if (corner == kNo<CornerId> || !wraps(hand, funnel.apex.point, corner)) continue;
    const auto goes_on = [&](CornerId at) {
      return wraps(hand, trees.point(at), trees[at].parent);
    };
    if (trees[corner].depth > 0 && goes_on(corner)) {
      corner = trees[trees.climb(corner, 1, goes_on)].parent;
    }
    return chain_piece(trees, funnel, hand, corner);
  }
  return {funnel.apex};
}

/// The last piece on the way to a point on or beyond the gate's line, if nothing is in the way
/// beyond the gate. O(log m).
inline Piece tangent(const PathTrees& trees, const Funnel& funnel, Point to) {
  return follow(trees, funnel, [&](Hand hand, Point previous, CornerId corner) {
    return turns(hand, previous, trees.point(corner), to);
  });
}

/// As `tangent`, for a point that was constructed on the gate. Rounding may have put it just
/// behind, and the path must not go round an end of the gate to reach it.
inline Piece tangent_on_gate(const PathTrees& trees, const Funnel& funnel, Point to) {
  return follow(trees, funnel, [&](Hand hand, Point previous, CornerId corner) {
    return trees[corner].depth > 0 && turns(hand, previous, trees.point(corner), to);
  });
}

/// Joins two funnels that face the same gate from opposite sides. O(log² m).
inline Bridge bridge(const PathTrees& trees, const Funnel& from, const Funnel& to) {
  const Piece toward_apex = tangent(trees, from, to.apex.point);
  const auto toward = [&](Point point) {
    return point == to.apex.point ? toward_apex : tangent(trees, from, point);
  };
  // The path goes round a corner if a way to the piece before it would cut that corner off.
  const Piece landing = follow(trees, to, [&](Hand hand, Point previous, CornerId corner) {
    return turns(hand, previous, trees.point(corner), toward(previous).point);
  });
  return {toward(landing.point), landing};
}

}  // namespace nearway
