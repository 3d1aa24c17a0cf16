// The shortest paths from a point to a diagonal, and the path that joins two points across it.
#pragma once

#include <cstdlib>
#include <utility>

#include "geometry/anchor.h"
#include "simple/paths/chain.h"
#include "simple/paths/path_trees.h"

namespace nearway {

/// One path from the source to the apex, then a convex chain to each end of the gate. It has
/// constant size, however long they are.
struct Funnel {
  Anchor apex;
  /// Empty where the apex is that end of the gate.
  ByHand<Chain> chains{};
  ByHand<double> first_offset{};
  /// None where the apex is the source itself.
  VertexId apex_vertex = kNo<VertexId>;

  template <class Metric>
  void measure_chains() {
    for (const Hand hand : kHands) {
      if (!chains[hand].empty())
        first_offset[hand] = distance_via<Metric>(apex, chains[hand].first()->point);
    }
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

/// To a gate or a door of the source's own cluster.
template <class Metric>
Funnel make_funnel(Point source, const Fork& fork) {
  Funnel funnel = {.apex = {source, 0},
                   .chains = {Chain(fork.first[kRight], fork.ends[kRight]),
                              Chain(fork.first[kLeft], fork.ends[kLeft])}};
  if (fork.apex != nullptr) {
    funnel.apex = {fork.apex->point,
                   Metric::distance(source, fork.stem->point) + fork.stem->distance_to(*fork.apex)};
    funnel.apex_vertex = fork.apex->vertex;
  }
  funnel.measure_chains<Metric>();
  return funnel;
}

inline Piece chain_piece(const Funnel& funnel, Hand hand, Bend bend) {
  const Chain& chain = funnel.chains[hand];
  return {
      {bend->point, funnel.first_offset[hand] + chain.distance(chain.first(), bend)}, bend, hand};
}

/// A funnel's pieces are numbered from the right end of the gate to the left, the apex being 0.
inline int piece_number(const Funnel& funnel, const Piece& piece) {
  if (piece.is_apex()) return 0;
  const Chain& chain = funnel.chains[piece.hand];
  const int steps = chain.size() - chain.depth(piece.bend);
  return piece.hand == kLeft ? steps : -steps;
}

inline Piece numbered_piece(const Funnel& funnel, int number) {
  if (number == 0) return {funnel.apex};
  const Hand hand = number > 0 ? kLeft : kRight;
  const Chain& chain = funnel.chains[hand];
  return chain_piece(funnel, hand, chain.at(chain.size() - std::abs(number)));
}

/// The last piece that the paths to both of these go by.
inline Piece common_piece(const Funnel& funnel, const Piece& a, const Piece& b) {
  if (a.is_apex() || !b.is_on(a.hand)) return {funnel.apex};
  const Chain& chain = funnel.chains[a.hand];
  return chain.depth(a.bend) > chain.depth(b.bend) ? a : b;
}

/// The corner that follows a piece on the way to that end of the gate.
inline Bend after(const Funnel& funnel, const Piece& piece, Hand hand) {
  const Chain& chain = funnel.chains[hand];
  return piece.is_apex() ? chain.first() : chain.after(piece.bend);
}

/// Follows a chain out from the apex, no farther than depth `top`, for as long as
/// `wraps(hand, previous, corner)` says that the path goes round the corner. O(log m) calls.
template <class Predicate>
Piece follow(const Funnel& funnel, int top, Predicate wraps) {
  for (const Hand hand : kHands) {
    const Chain& chain = funnel.chains[hand];
    const auto holds = [&](Point previous, Point corner) { return wraps(hand, previous, corner); };
    if (chain.size() > top && holds(funnel.apex.point, chain.first()->point))
      return chain_piece(funnel, hand, chain.advance(top, holds));
  }
  return {funnel.apex};
}

/// The last piece on the way to a point on or beyond the gate's line, if nothing is in the way
/// beyond the gate. O(log m).
[[gnu::flatten]] inline Piece tangent(const Funnel& funnel, Point to, int top = 0) {
  return follow(funnel, top, [&](Hand hand, Point previous, Point corner) {
    return turns(hand, previous, corner, to);
  });
}

/// As `tangent`, for a point that was constructed on the gate. Rounding may have put it just
/// behind, and the path must not go round an end of the gate to reach it.
inline Piece tangent_on_gate(const Funnel& funnel, Point to) { return tangent(funnel, to, 1); }

/// Where the path to something beyond the gate leaves the funnel, and what it makes for.
/// `toward(point)` gives the latter for any point, as if the funnel's walls were not there.
template <class Toward>
auto leave(const Funnel& funnel, Toward toward) {
  const auto from_apex = toward(funnel.apex.point);
  const auto from = [&](Point point) {
    return point == funnel.apex.point ? from_apex : toward(point);
  };
  // The path goes round a corner if a way from the piece before it would cut that corner off.
  const Piece exit = follow(funnel, 0, [&](Hand hand, Point previous, Point corner) {
    return turns(hand, previous, corner, from(previous).point);
  });
  return std::pair(exit, from(exit.point));
}

/// Joins two funnels that face the same gate from opposite sides. O(log² m).
inline Bridge bridge(const Funnel& from, const Funnel& to) {
  const auto [landing, start] = leave(to, [&](Point point) { return tangent(from, point); });
  return {start, landing};
}

}  // namespace nearway
