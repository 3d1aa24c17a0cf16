#include "simple/paths/hourglass.h"

#include <algorithm>

#include "geometry/plane.h"
#include "geometry/sphere.h"

namespace nearway {
namespace {

int depth(Bend kept) { return kept.run->depth_of(kept.corner); }
Bend at(Bend kept, int depth) { return advance(kept, depth, kEveryEdge); }
Bend after(Bend kept) { return Chain().after(kept); }

/// The last number up to `most` that `holds` is true of. It is true of 0, and once false stays so.
template <class Predicate>
int last_true(int most, Predicate holds) {
  int low = 0;
  while (low < most) {
    const int middle = most - (most - low) / 2;
    holds(middle) ? low = middle : most = middle - 1;
  }
  return low;
}

}  // namespace

Hourglass::Hourglass(const ByHand<ByHand<Bend>>& paths) {
  for (const Hand tree : kHands) {
    Mouth& mouth = mouths_[tree];
    mouth.lowest = paths[tree];
    const Bend right = mouth.lowest[kRight];
    const Bend left = mouth.lowest[kLeft];
    mouth.apex_depth = last_true(std::min(depth(right), depth(left)), [&](int i) {
      return at(right, i)->vertex == at(left, i)->vertex;
    });
    mouth.apex = at(right, mouth.apex_depth);
    for (const Hand end : kHands)
      mouth.highest[end] = at(mouth.lowest[end], mouth.apex_depth + 1)->point;
  }
  for (const Hand end : kHands) {
    const auto corner = [&](Hand tree, int i) {
      return at(paths[tree][end], depth(paths[tree][end]) - i);
    };
    const int shared =
        last_true(std::min(depth(paths[kRight][end]), depth(paths[kLeft][end])),
                  [&](int i) { return corner(kRight, i)->vertex == corner(kLeft, i)->vertex; });
    partings_[end] = {corner(kRight, shared), corner(kLeft, shared)};
  }
}

/// The first corner on the way from a point before the door, if nothing is in the way before it.
[[gnu::flatten]] Hourglass::Landing Hourglass::tangent(Hand tree, Point from) const {
  const Mouth& mouth = mouths_[tree];
  for (const Hand end : kHands) {
    const auto is_missed = [&](Point corner, Point next) {
      return !turns(end, from, corner, next);
    };
    if (is_missed(mouth.highest[end], mouth.apex->point)) continue;
    const Bend bend = advance(mouth.lowest[end], mouth.apex_depth + 1, is_missed);
    return {bend->point, bend, end};
  }
  return {mouth.apex->point, mouth.apex, kRight};
}

Hourglass::Crossing Hourglass::cross(const Funnel& to_door, Hand tree) const {
  auto [exit, landing] = leave(to_door, [&](Point from) { return tangent(tree, from); });
  // Both apexes may be at one end of the door, and a step of no length has no direction.
  if (landing.point == exit.point && depth(landing.bend) > 0) {
    landing.bend = after(landing.bend);
    landing.point = landing.bend->point;
  }
  return {exit, landing};
}

template <class Metric>
Chain Hourglass::chain_after(const Funnel& to_door, const Piece& start, const Crossing& crossing) {
  const auto& [exit, landing] = crossing;
  if (exit.bend != start.bend) {
    return {after(to_door, start, exit.hand).corner, exit.bend.corner,
            Metric::distance(exit.point, landing.point), landing.bend};
  }
  return landing.bend->vertex == to_door.apex_vertex ? Chain() : Chain(landing.bend);
}

template <class Metric>
Chain Hourglass::rest(const Funnel& to_door, Hand tree) const {
  return chain_after<Metric>(to_door, {to_door.apex}, cross(to_door, tree));
}

template <class Metric>
Funnel Hourglass::extend(const Funnel& to_door) const {
  const Crossing right = cross(to_door, kRight);
  const auto& [exit, landing] = right;
  const auto parting_at = [&](ByHand<Bend> apex) {
    const double offset = distance_via<Metric>(right.first, right.second.point) +
                          Chain().distance(right.second.bend, apex[kRight]);
    Funnel funnel{.apex = {apex[kRight]->point, offset},
                  .chains = {Chain(after(apex[kRight])), Chain(after(apex[kLeft]))},
                  .apex_vertex = apex[kRight]->vertex};
    funnel.measure_chains<Metric>();
    return funnel;
  };
  // A corner that cannot see the gate is on the way to all of it.
  if (depth(landing.bend) > depth(partings_[landing.end][kRight]))
    return parting_at(partings_[landing.end]);
  const Crossing left = cross(to_door, kLeft);
  if (exit.bend == left.first.bend && landing.bend->vertex == left.second.bend->vertex)
    return parting_at({landing.bend, left.second.bend});

  const Piece apex = common_piece(to_door, exit, left.first);
  Funnel funnel{.apex = apex,
                .chains = {chain_after<Metric>(to_door, apex, right),
                           chain_after<Metric>(to_door, apex, left)},
                .apex_vertex = apex.is_apex() ? to_door.apex_vertex : apex.bend->vertex};
  funnel.measure_chains<Metric>();
  return funnel;
}

template Funnel Hourglass::extend<Plane>(const Funnel&) const;
template Funnel Hourglass::extend<Sphere>(const Funnel&) const;
template Chain Hourglass::rest<Plane>(const Funnel&, Hand) const;
template Chain Hourglass::rest<Sphere>(const Funnel&, Hand) const;

}  // namespace nearway
