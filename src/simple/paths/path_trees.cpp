#include "simple/paths/path_trees.h"

#include <algorithm>

#include "base/check.h"
#include "base/stop.h"

namespace nearway {

/// Grows a portal's two trees outward from it, a triangle at a time.
class PathTrees::Builder {
 public:
  Builder(PathTrees& trees, const Plot& plot) : trees_(trees), plot_(plot) {}

  void grow(SubpolygonId id) {
    const Decomposition& decomposition = plot_.decomposition;
    const Subpolygon& subpolygon = decomposition[id];
    const auto& triangles = plot_.polygon.triangles;
    const int wall = std::max<int>(subpolygon.level, plot_.level);
    const ByHand<Index> roots = plant(subpolygon.portal(plot_.polygon));
    stack_.push_back({subpolygon.at_portal, subpolygon.portal_edge, {kLeft, kRight}, 2, roots});
    while (!stack_.empty()) {
      const Step step = stack_.back();
      stack_.pop_back();
      const Triangle& triangle = triangles[step.triangle];
      reached_.resize(step.opposite);
      reached_.push_back({triangle.vertices[(step.edge + 2) % 3]});

      Seat& seat = trees_.seats_[plot_.position(step.triangle)];
      seat.ends = roots[kRight];
      ByHand<ByHand<Index>> apexes = {step.apex, step.apex};
      for (const Hand tree : kHands) {
        if (tree == kLeft && corner(step.apex[kRight]).is_hidden) break;
        seat.mouths[tree] = {lowest_corners(tree, step.ends), step.apex[tree]};
        Hand chain = kRight;
        const Index parent = index(tangent(&corner(0), seat.mouths[tree], point_reached(), chain));
        reached_.back().parent[tree] = apexes[chain][tree] = parent;
      }

      for (const Hand hand : kHands) {
        const TriangleId next = triangle.neighbors[(step.edge + (hand == kRight ? 1 : 2)) % 3];
        if (next == kNo<TriangleId> || decomposition.parting_level(step.triangle, next) <= wall)
          continue;
        ByHand<std::uint32_t> ends = step.ends;
        ends[other(hand)] = step.opposite;
        stack_.push_back({next, edge_toward(triangles[next], step.triangle), ends,
                          step.opposite + 1, apexes[hand]});
      }
    }
  }

 private:
  static constexpr Index kNone = 0xFFFF;

  /// A vertex in each of the two trees: its parent, and its own corner once a path turns at it.
  struct Reached {
    VertexId vertex{};
    ByHand<Index> parent = {kNone, kNone};
    ByHand<Index> own = {kNone, kNone};
  };

  /// The way into a triangle. `ends` and `opposite` are positions in `reached_`.
  struct Step {
    TriangleId triangle;
    unsigned edge;
    ByHand<std::uint32_t> ends;
    std::uint32_t opposite;
    /// The apex of the triangle's funnel in each tree.
    ByHand<Index> apex;
  };

  Corner& corner(Index i) { return trees_.corners_[i]; }
  Index index(const Corner* of) { return of - &corner(0); }
  [[nodiscard]] Point point_reached() const { return plot_.polygon.points[reached_.back().vertex]; }

  ByHand<Index> plant(ByHand<VertexId> portal) {
    ByHand<Index> roots{};
    reached_.assign(2, {});
    for (const Hand end : kHands) {
      roots[end] = trees_.corners_.size();
      trees_.corners_.push_back(
          {.point = plot_.polygon.points[portal[end]], .vertex = portal[end]});
      reached_[end].vertex = portal[end];
      reached_[end].own[end] = reached_[other(end)].parent[end] = roots[end];
    }
    corner(roots[kRight]).to_fork = 1;
    return roots;
  }

  /// The lowest corners of the funnel to an edge, in one tree. An end of the edge becomes a corner
  /// only if the path to the vertex last reached, which is beyond the edge, turns there.
  ByHand<Index> lowest_corners(Hand tree, ByHand<std::uint32_t> ends) {
    ByHand<Index> lowest{};
    for (const Hand hand : kHands) {
      Reached& end = reached_[ends[hand]];
      if (end.own[tree] == kNone && turns(hand, corner(end.parent[tree]).point,
                                          plot_.polygon.points[end.vertex], point_reached())) {
        end.own[tree] = add_corner(tree, end);
      }
      lowest[hand] = end.own[tree] == kNone ? end.parent[tree] : end.own[tree];
    }
    return lowest;
  }

  Index add_corner(Hand tree, const Reached& at) {
    Corner& added = trees_.corners_.emplace_back();
    const auto offset = [&](const Corner* to) { return static_cast<std::int16_t>(to - &added); };
    const Corner& parent = corner(at.parent[tree]);
    added.point = plot_.polygon.points[at.vertex];
    added.vertex = at.vertex;
    added.to_parent = offset(&parent);
    added.to_jump = offset(jump_below(&parent));
    added.depth = parent.depth + 1;

    const double step = plot_.distance(parent.point, added.point);
    added.distance = parent.distance + step;
    const auto [small, large] = std::minmax(parent.distance, step);
    const double lost = (small - (added.distance - large)) + parent.distance * parent.residue;
    added.residue = lost == 0 ? 0 : static_cast<float>(lost / added.distance);

    if (tree == kRight && parent.is_hidden) {
      added.is_hidden = true;
      added.to_fork = offset(parent.fork());
    } else if (tree == kRight && at.parent[kLeft] != kNone) {
      const Corner& left = corner(at.parent[kLeft]);
      added.is_hidden = left.vertex == parent.vertex;
      added.to_fork = offset(added.is_hidden ? &parent : &left);
    }
    return index(&added);
  }

  PathTrees& trees_;
  const Plot& plot_;
  /// The portal's ends, and the vertices that were met on the way to the current triangle.
  std::vector<Reached> reached_;
  std::vector<Step> stack_;
};

PathTrees::PathTrees(const Plot& plot, std::span<const SubpolygonId> portals)
    : seats_(plot.triangles) {
  NEARWAY_ASSERT(plot.triangles <= kMostTriangles);
  stop_point(plot.triangles);
  Builder builder(*this, plot);
  for (const SubpolygonId portal : portals) builder.grow(portal);
  corners_.shrink_to_fit();
  if (plot.checks_invariants) check(plot.distance);
}

void PathTrees::check(DistanceFunction distance) const {
  for (const Corner& corner : corners_) {
    const Corner* parent = corner.parent();
    NEARWAY_CHECK(corners_.data() <= parent && parent <= &corner);
    if (parent == &corner) {
      NEARWAY_CHECK(corner.depth == 0 && corner.distance == 0 && corner.jump() == &corner);
      continue;
    }
    NEARWAY_CHECK(corner.depth == parent->depth + 1 && corner.jump() == jump_below(parent));
    NEARWAY_CHECK(corner.distance == parent->distance + distance(parent->point, corner.point));
    NEARWAY_CHECK(corner.is_hidden ? corner.fork() != nullptr : !parent->is_hidden);
    NEARWAY_CHECK(parent->depth == 0 ||
                  orientation(parent->parent()->point, parent->point, corner.point) != 0);
  }
}

const Corner* PathTrees::tangent(const Corner* corners, const Mouth& mouth, Point to, Hand& chain) {
  const Corner* apex = corners + mouth.apex;
  for (const Hand hand : kHands) {
    const Corner* last =
        climb(corners + mouth.lowest[hand], apex->depth,
              [&](Point at, Point before) { return !turns(hand, before, at, to); });
    chain = hand;
    if (last != apex) return last;
  }
  return apex;
}

[[gnu::flatten]] Fork PathTrees::fork(std::uint32_t position, Point from) const {
  const Seat& seat = seats_[position];
  const Corner* corners = corners_.data();
  Fork fork{.ends = {corners + seat.ends, corners + seat.ends + 1}};
  const auto first = [&](Hand tree) {
    Hand chain = kRight;
    const Corner* corner = tangent(corners, seat.mouths[tree], from, chain);
    // A point on a corner must not have it as its first: a step of no length has no direction.
    return corner->point == from && !corner->is_hidden ? corner->parent() : corner;
  };
  const Corner* right = first(kRight);
  if (!right->is_hidden) {
    fork.first = {right, first(kLeft)};
    if (right->vertex != fork.first[kLeft]->vertex) return fork;
  }
  fork.stem = right;
  fork.apex = right->is_hidden ? right->fork() : right;
  fork.first = {fork.apex->depth > 0 ? fork.apex->parent() : nullptr, fork.apex->fork()};
  return fork;
}

}  // namespace nearway
