#include "simple/paths/hourglass.h"

#include <algorithm>

#include "base/check.h"
#include "base/first_false.h"
#include "geometry/plane.h"
#include "geometry/sphere.h"

namespace nearway {
namespace {

int depth(Bend kept) { return kept.run->depth_of(kept.corner); }
Bend at(Bend kept, int depth) { return advance(kept, depth, kEveryEdge); }
Bend after(Bend kept) { return Chain().after(kept); }

}  // namespace

Hourglass::Hourglass(const ByHand<ByHand<Bend>>& paths) {
  for (const Hand tree : kHands) {
    Mouth& mouth = mouths_[tree];
    mouth.lowest = paths[tree];
    const Bend right = mouth.lowest[kRight];
    const Bend left = mouth.lowest[kLeft];
    mouth.apex_depth = first_false(0, std::min(depth(right), depth(left)), [&](int i) {
      return at(right, i + 1)->vertex == at(left, i + 1)->vertex;
    });
    mouth.apex = at(right, mouth.apex_depth);
    for (const Hand end : kHands)
      mouth.highest[end] = at(mouth.lowest[end], mouth.apex_depth + 1)->point;
  }
  for (const Hand end : kHands) {
    const auto corner = [&](Hand tree, int i) {
      return at(paths[tree][end], depth(paths[tree][end]) - i);
    };
    const int shared = first_false(
        0, std::min(depth(paths[kRight][end]), depth(paths[kLeft][end])),
        [&](int i) { return corner(kRight, i + 1)->vertex == corner(kLeft, i + 1)->vertex; });
    partings_[end] = {corner(kRight, shared), corner(kLeft, shared)};
  }
}

void Hourglass::check(const PathTrees& door) const {
  for (const Hand tree : kHands) {
    const Mouth& mouth = mouths_[tree];
    for (const Hand end : kHands) {
      const Bend first = mouth.lowest[end];
      NEARWAY_CHECK(first->vertex == door.end(end)->vertex);
      NEARWAY_CHECK(at(first, mouth.apex_depth)->vertex == mouth.apex->vertex);
      NEARWAY_CHECK(!after(at(first, 0)) && at(first, 0)->vertex == at(mouth.apex, 0)->vertex);
      NEARWAY_CHECK(partings_[end][tree]->vertex == partings_[end][other(tree)]->vertex);
    }
  }
  NEARWAY_CHECK(at(mouths_[kRight].apex, 0)->vertex != at(mouths_[kLeft].apex, 0)->vertex);
}

/// The first corner on the way to the portal's end on the hand `tree`, from a point before the door
/// that sees the door. Sets `end` to the hand of that corner's path.
[[gnu::flatten, gnu::noinline]] Bend Hourglass::tangent(Hand tree, Point from, Hand& end) const {
  const Mouth& mouth = mouths_[tree];
  for (const Hand hand : kHands) {
    const auto is_missed = [&](Point corner, Point next) {
      return !turns(hand, from, corner, next);
    };
    if (is_missed(mouth.highest[hand], mouth.apex->point)) continue;
    end = hand;
    return advance(mouth.lowest[hand], mouth.apex_depth + 1, is_missed);
  }
  end = kRight;
  return mouth.apex;
}

[[gnu::always_inline]] inline Hourglass::DoorBridge Hourglass::cross(const Funnel& to_door,
                                                                     Hand tree) const {
  Hand near = kRight;
  Hand end = kRight;
  Bend landing = tangent(tree, to_door.apex.point, end);
  const Bend exit = leave(to_door, landing->point, near,
                          [&](Point from) { return tangent(tree, from, end)->point; });
  if (exit) {
    landing = tangent(tree, exit->point, end);
  } else if (landing->point == to_door.apex.point && depth(landing) > 0) {
    // Both apexes are at one end of the door, and a step of no length has no direction.
    landing = after(landing);
  }
  return {piece_at(to_door, near, exit), landing, end};
}

template <class Metric>
Chain Hourglass::chain_after(const Funnel& to_door, const Piece& start, const DoorBridge& across) {
  const auto& [exit, landing, end] = across;
  if (exit.bend != start.bend) {
    return {after(to_door, start, exit.hand).corner, exit.bend.corner,
            Metric::distance(exit.point, landing->point), landing};
  }
  return landing->vertex == to_door.apex_vertex ? Chain() : Chain(landing);
}

template <class Metric>
Chain Hourglass::rest(const Funnel& to_door, Hand tree) const {
  return chain_after<Metric>(to_door, {to_door.apex}, cross(to_door, tree));
}

template <class Metric>
[[gnu::flatten]] Funnel Hourglass::extend(const Funnel& to_door) const {
  const DoorBridge right = cross(to_door, kRight);
  const auto parting_at = [&](Bend apex, Bend in_left_tree) {
    const double offset = distance_via<Metric>(right.exit, right.landing->point) +
                          Chain().distance(right.landing, apex);
    return Funnel::from<Metric>({apex->point, offset}, apex->vertex, Chain(after(apex)),
                                Chain(after(in_left_tree)));
  };
  // A corner that cannot see the portal is on the way to all of it.
  const ByHand<Bend>& parting = partings_[right.end];
  if (depth(right.landing) > depth(parting[kRight]))
    return parting_at(parting[kRight], parting[kLeft]);
  const DoorBridge left = cross(to_door, kLeft);
  if (right.exit.bend == left.exit.bend && right.landing->vertex == left.landing->vertex)
    return parting_at(right.landing, left.landing);

  const Piece apex = common_piece(to_door, right.exit, left.exit);
  return Funnel::from<Metric>(apex, apex.is_apex() ? to_door.apex_vertex : apex.bend->vertex,
                              chain_after<Metric>(to_door, apex, right),
                              chain_after<Metric>(to_door, apex, left));
}

template Funnel Hourglass::extend<Plane>(const Funnel&) const;
template Funnel Hourglass::extend<Sphere>(const Funnel&) const;
template Chain Hourglass::rest<Plane>(const Funnel&, Hand) const;
template Chain Hourglass::rest<Sphere>(const Funnel&, Hand) const;

}  // namespace nearway
