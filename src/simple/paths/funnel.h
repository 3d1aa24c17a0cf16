// The shortest paths from a point to a diagonal, which form a funnel (Lee and Preparata 1984), and
// the path that joins two points across the diagonal.
#pragma once

#include <cstdlib>

#include "base/check.h"
#include "geometry/anchor.h"
#include "simple/paths/chain.h"
#include "simple/paths/path_trees.h"

namespace nearway {

/// One path from the source to the apex, and then a convex chain to each end of the portal. A
/// funnel has constant size, however long its chains are.
struct Funnel {
  Anchor apex;
  /// A chain is empty if the apex is that end of the portal.
  ByHand<Chain> chains{};
  /// The distance from the source to the first corner of each chain.
  ByHand<double> first_offset{};
  /// None where the apex is the source itself.
  VertexId apex_vertex = kNo<VertexId>;

  template <class Metric>
  [[gnu::always_inline]] static Funnel from(const Anchor& apex, VertexId apex_vertex,
                                            const Chain& right, const Chain& left) {
    const auto first_offset = [&](const Chain& chain) {
      return chain.empty() ? 0 : distance_via<Metric>(apex, chain.first()->point);
    };
    Funnel funnel;
    funnel.apex = apex;
    funnel.apex_vertex = apex_vertex;
    funnel.chains[kRight] = right;
    funnel.chains[kLeft] = left;
    funnel.first_offset = {first_offset(right), first_offset(left)};
    return funnel;
  }
};

/// The apex of a funnel, or a corner of one of its chains.
struct Piece : Anchor {
  Bend bend = {};
  Hand hand = kRight;

  [[nodiscard]] bool is_apex() const { return !bend; }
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

/// The funnel from a source to a portal within its cluster, or to one of that cluster's doors.
template <class Metric>
Funnel make_funnel(Point source, const Fork& fork) {
  Anchor apex{source, 0};
  if (fork.apex != nullptr) {
    apex = {fork.apex->point,
            Metric::distance(source, fork.stem->point) + fork.stem->distance_to(*fork.apex)};
  }
  return Funnel::from<Metric>(apex, fork.apex == nullptr ? kNo<VertexId> : fork.apex->vertex,
                              {fork.first[kRight], fork.ends[kRight]},
                              {fork.first[kLeft], fork.ends[kLeft]});
}

/// The piece at a bend of one chain, or the apex if there is no bend.
[[gnu::always_inline]] inline Piece piece_at(const Funnel& funnel, Hand hand, Bend bend) {
  if (!bend) return {funnel.apex};
  const Chain& chain = funnel.chains[hand];
  return {
      {bend->point, funnel.first_offset[hand] + chain.distance(chain.first(), bend)}, bend, hand};
}

/// A funnel's pieces are numbered from the right end of the portal to the left, the apex being 0.
inline int piece_number(const Funnel& funnel, const Piece& piece) {
  if (piece.is_apex()) return 0;
  const Chain& chain = funnel.chains[piece.hand];
  const int steps = chain.size() - chain.depth(piece.bend);
  return piece.hand == kLeft ? steps : -steps;
}

inline Piece numbered_piece(const Funnel& funnel, int number) {
  if (number == 0) return {funnel.apex};
  const Hand hand = number > 0 ? kLeft : kRight;
  NEARWAY_ASSERT(std::abs(number) <= funnel.chains[hand].size());
  const Chain& chain = funnel.chains[hand];
  return piece_at(funnel, hand, chain.at(chain.size() - std::abs(number)));
}

/// The last piece that the paths to both `a` and `b` go by.
inline Piece common_piece(const Funnel& funnel, const Piece& a, const Piece& b) {
  if (a.is_apex() || !b.is_on(a.hand)) return {funnel.apex};
  const Chain& chain = funnel.chains[a.hand];
  return chain.depth(a.bend) > chain.depth(b.bend) ? a : b;
}

/// The corner that follows a piece on the way to that end of the portal.
inline Bend after(const Funnel& funnel, const Piece& piece, Hand hand) {
  const Chain& chain = funnel.chains[hand];
  return piece.is_apex() ? chain.first() : chain.after(piece.bend);
}

/// Follows a chain out from the apex, no farther than depth `top`, for as long as `wraps(hand,
/// previous, corner)` says that the path goes round the corner. O(log m) calls.
///
/// Returns the last such corner, if any, and sets `hand` to its chain. A bend fits in registers,
/// while copying a whole piece through memory would take as long as the search.
template <class Predicate>
Bend follow(const Funnel& funnel, int top, Hand& hand, Predicate wraps) {
  for (const Hand own : kHands) {
    const Chain& chain = funnel.chains[own];
    const auto holds = [&](Point previous, Point corner) { return wraps(own, previous, corner); };
    if (chain.size() <= top || !holds(funnel.apex.point, chain.first()->point)) continue;
    hand = own;
    return chain.advance(top, holds);
  }
  return {};
}

[[gnu::flatten]] inline Bend last_bend(const Funnel& funnel, Point to, int top, Hand& hand) {
  return follow(funnel, top, hand, [&](Hand own, Point previous, Point corner) {
    return turns(own, previous, corner, to);
  });
}

/// The last piece on the way to a point on or beyond the portal's line, if nothing is in the way
/// beyond the portal. O(log m).
[[gnu::always_inline]] inline Piece tangent(const Funnel& funnel, Point to, int top = 0) {
  Hand hand = kRight;
  const Bend bend = last_bend(funnel, to, top, hand);
  return piece_at(funnel, hand, bend);
}

/// As `tangent`, for a point that was constructed on the portal. Rounding may have put it just
/// behind, and the path must not go round an end of the portal to reach it.
[[gnu::always_inline]] inline Piece tangent_on_portal(const Funnel& funnel, Point to) {
  return tangent(funnel, to, 1);
}

/// The corner at which the path to a target beyond the portal leaves the funnel, as `follow` gives
/// it. `toward(point)` is where the path from a point to the target would head if the funnel's
/// walls were not there, and `ahead` is that for the apex.
template <class Toward>
[[gnu::always_inline]] inline Bend leave(const Funnel& funnel, Point ahead, Hand& hand,
                                         Toward toward) {
  // The path goes round a corner if a way from the piece before it would cut that corner off.
  return follow(funnel, 0, hand, [&](Hand own, Point previous, Point corner) {
    return turns(own, previous, corner, previous == funnel.apex.point ? ahead : toward(previous));
  });
}

/// Joins two funnels that face the same portal from opposite sides. O(log² m).
[[gnu::always_inline]] inline Bridge bridge(const Funnel& from, const Funnel& to) {
  const auto point_of = [&](Bend bend) { return bend ? bend->point : from.apex.point; };
  Hand near = kRight;
  Hand far = kRight;
  Bend start = last_bend(from, to.apex.point, 0, near);
  const Bend landing = leave(to, point_of(start), far, [&](Point point) {
    return point_of(last_bend(from, point, 0, near));
  });
  if (landing) start = last_bend(from, landing->point, 0, near);
  return {piece_at(from, near, start), piece_at(to, far, landing)};
}

}  // namespace nearway
