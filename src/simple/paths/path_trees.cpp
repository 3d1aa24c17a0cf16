#include "simple/paths/path_trees.h"

#include <algorithm>
#include <utility>

#include "base/threads.h"

namespace nearway {

/// Grows a subpolygon's two trees outward from its gate, a triangle at a time. For one thread.
class PathTrees::Builder {
 public:
  explicit Builder(const PathTrees& trees)
      : trees_(trees), corners_(trees.corners_), open_mouths_(trees.open_mouths_) {}

  /// Gives each triangle's mouth to `store(triangle, mouth)`.
  void grow(SubpolygonId id, auto store) {
    const Decomposition& decomposition = trees_.decomposition_;
    const Subpolygon& subpolygon = decomposition[id];
    reached_.assign(2, {});
    for (const Hand end : kHands) {
      const CornerId root{raw(subpolygon.gate[end])};
      reached_[end].vertex = subpolygon.gate[end];
      reached_[end].own[end] = reached_[other(end)].parent[end] = root;
    }
    const unsigned gate = edge_toward(trees_.polygon_.triangles[subpolygon.at_gate],
                                      decomposition[Decomposition::sibling(id)].at_gate);
    stack_.push_back({subpolygon.at_gate, gate, {kLeft, kRight}, 2});
    while (!stack_.empty()) {
      const Step step = stack_.back();
      stack_.pop_back();
      const Triangle& triangle = trees_.polygon_.triangles[step.triangle];
      reached_.resize(step.opposite);
      reached_.push_back({triangle.vertices[(step.edge + 2) % 3]});
      store(step.triangle, enter(step.ends));
      for (const Hand hand : kHands) {
        const TriangleId next = triangle.neighbors[(step.edge + (hand == kRight ? 1 : 2)) % 3];
        if (next == kNo<TriangleId> ||
            decomposition.parting_level(step.triangle, next) <= subpolygon.level) {
          continue;
        }
        ByHand<std::uint32_t> ends = step.ends;
        ends[other(hand)] = step.opposite;
        stack_.push_back({next, edge_toward(trees_.polygon_.triangles[next], step.triangle), ends,
                          step.opposite + 1});
      }
    }
  }

 private:
  /// A vertex in each of the two trees: its parent, and its own corner once a path turns at it.
  struct Reached {
    VertexId vertex{};
    ByHand<CornerId> parent = {kNo<CornerId>, kNo<CornerId>};
    ByHand<CornerId> own = {kNo<CornerId>, kNo<CornerId>};
  };

  /// The way into a triangle. Its vertices are positions in `reached_`.
  struct Step {
    TriangleId triangle;
    unsigned edge;
    ByHand<std::uint32_t> ends;
    std::uint32_t opposite;
  };

  /// Attaches the vertex last reached, beyond an edge, and returns its triangle's mouth.
  Mouth enter(ByHand<std::uint32_t> ends) {
    const Mouth right = attach(kRight, ends);
    if (trees_[trees_.common_ancestor(right)].is_hidden()) return right;
    return {kNo<CornerId>, CornerId{open_mouths_.add({right, attach(kLeft, ends)})}};
  }

  Mouth attach(Hand tree, ByHand<std::uint32_t> ends) {
    const Point target = trees_.points_[reached_.back().vertex];
    Mouth mouth;
    for (const Hand hand : kHands) {
      Reached& end = reached_[ends[hand]];
      if (end.own[tree] == kNo<CornerId> &&
          turns(hand, trees_.point(end.parent[tree]), trees_.points_[end.vertex], target)) {
        end.own[tree] = add_corner(tree, end);
      }
      mouth[hand] = end.own[tree] == kNo<CornerId> ? end.parent[tree] : end.own[tree];
    }
    reached_.back().parent[tree] = trees_.tangent(mouth, target);
    return mouth;
  }

  CornerId add_corner(Hand tree, const Reached& at) {
    const Corner& parent = trees_[at.parent[tree]];
    const Corner& jump = trees_[parent.jump];
    const bool equal_jumps = parent.depth - jump.depth == jump.depth - trees_[jump.jump].depth;
    const double step = trees_.distance_(trees_.points_[parent.vertex], trees_.points_[at.vertex]);
    Corner corner = {.distance = parent.distance + step,
                     .vertex = at.vertex,
                     .parent = at.parent[tree],
                     .jump = equal_jumps ? jump.jump : at.parent[tree],
                     .depth = parent.depth + 1};
    if (tree == kRight && (parent.is_hidden() || at.parent[kLeft] != kNo<CornerId>)) {
      corner.apex = trees_.apex(at.parent);
    }
    return CornerId{corners_.add(corner)};
  }

  const PathTrees& trees_;
  Pool<Corner>::Writer corners_;
  Pool<ByHand<Mouth>>::Writer open_mouths_;
  /// The gate's ends, and the vertices that were met on the way to the current triangle.
  std::vector<Reached> reached_;
  std::vector<Step> stack_;
};

PathTrees::PathTrees(const Component& polygon, const Decomposition& decomposition,
                     DistanceFunction distance)
    : polygon_(polygon),
      points_(polygon.points),
      decomposition_(decomposition),
      distance_(distance),
      shelves_(polygon.triangles.size()) {
  const std::vector<SubpolygonId> large = find_clusters();
  std::size_t mouths = mouths_.size();
  std::size_t builders = large.size();
  for (const Cluster& cluster : clusters_) {
    mouths += cluster.triangles * cluster.levels.size();
    builders += cluster.levels.size();
  }
  // A mouth adds a vertex to two trees, and the first of a subpolygon also a gate's end to each.
  corners_.reserve(points_.size() + 2 * mouths + 2 * decomposition.size(), builders + 1);
  open_mouths_.reserve(mouths, builders);

  Pool<Corner>::Writer roots(corners_);
  for (std::uint32_t i = 0; i < points_.size(); ++i)
    roots.add({.vertex = VertexId{i}, .jump = CornerId{i}});
  parallel_for(large.size(), 1, [&](std::size_t i) {
    const int level = decomposition[large[i]].level;
    Builder(*this).grow(large[i], [&](TriangleId triangle, Mouth mouth) {
      mouths_[shelves_[triangle].first + level] = mouth;
    });
  });
}

std::vector<SubpolygonId> PathTrees::find_clusters() {
  const Decomposition& decomposition = decomposition_;
  constexpr std::uint32_t kLargestCluster = 2048;
  // Halves come after their subpolygon.
  IdVector<SubpolygonId, std::uint32_t> sizes(decomposition.size(), 1);
  for (std::uint32_t i = decomposition.size(); i-- > 0;) {
    const Subpolygon& subpolygon = decomposition[SubpolygonId{i}];
    if (!subpolygon.is_triangle())
      sizes[SubpolygonId{i}] = sizes[subpolygon.half(0)] + sizes[subpolygon.half(1)];
  }
  std::vector<SubpolygonId> large;
  std::size_t count = 0;
  for (std::vector stack{std::pair(Decomposition::kWhole, false)}; !stack.empty();) {
    const auto [id, is_within] = stack.back();
    stack.pop_back();
    const Subpolygon& subpolygon = decomposition[id];
    const bool is_small = sizes[id] <= kLargestCluster;
    if (!is_within && id != Decomposition::kWhole) large.push_back(id);
    if (is_small && !is_within) clusters_.push_back({id});
    if (!subpolygon.is_triangle()) {
      stack.insert(stack.end(), {{subpolygon.half(0), is_small}, {subpolygon.half(1), is_small}});
      continue;
    }
    Cluster& cluster = clusters_.back();
    const int level = decomposition[cluster.subpolygon].level;
    shelves_[subpolygon.at_gate] = {count, static_cast<std::uint32_t>(clusters_.size() - 1),
                                    cluster.triangles++, static_cast<std::int16_t>(level)};
    count += level + 1;
    cluster.levels.resize(std::max<std::size_t>(cluster.levels.size(), subpolygon.level - level));
  }
  mouths_.resize(count);
  return large;
}

PathTrees::Mouth PathTrees::mouth(int level, TriangleId triangle) const {
  const Shelf& shelf = shelves_[triangle];
  if (level <= shelf.cluster_level) return mouths_[shelf.first + level];
  const Cluster& cluster = clusters_[shelf.cluster];
  return cluster.levels[level - shelf.cluster_level - 1].get([&] {
    std::vector<Mouth> mouths(cluster.triangles);
    Builder builder(*this);
    for (std::vector stack{cluster.subpolygon}; !stack.empty();) {
      const SubpolygonId id = stack.back();
      stack.pop_back();
      if (decomposition_[id].level == level) {
        builder.grow(id,
                     [&](TriangleId own, Mouth mouth) { mouths[shelves_[own].position] = mouth; });
      } else if (!decomposition_[id].is_triangle()) {
        stack.insert(stack.end(), {decomposition_[id].half(0), decomposition_[id].half(1)});
      }
    }
    return mouths;
  })[shelf.position];
}

CornerId PathTrees::common_ancestor(Mouth mouth) const {
  auto [a, b] = mouth;
  if (a == b) return a;
  a = ancestor(a, (*this)[b].depth);
  b = ancestor(b, (*this)[a].depth);
  while (a != b) {
    const bool jumps = (*this)[a].jump != (*this)[b].jump;
    a = jumps ? (*this)[a].jump : (*this)[a].parent;
    b = jumps ? (*this)[b].jump : (*this)[b].parent;
  }
  return a;
}

CornerId PathTrees::tangent(Mouth mouth, Point to) const {
  const CornerId apex = common_ancestor(mouth);
  for (const Hand hand : kHands) {
    if (mouth[hand] == apex) continue;
    const auto is_missed = [&](CornerId corner) {
      return !turns(hand, point((*this)[corner].parent), point(corner), to);
    };
    if (!is_missed(mouth[hand])) return mouth[hand];
    const CornerId last = (*this)[climb(mouth[hand], (*this)[apex].depth + 1, is_missed)].parent;
    if (last != apex) return last;
  }
  return apex;
}

ByHand<CornerId> PathTrees::first_corners(int level, TriangleId triangle, Point from) const {
  const Mouth mouth = this->mouth(level, triangle);
  if (mouth[0] != kNo<CornerId>) return {tangent(mouth, from), kNo<CornerId>};

  // A point on a corner must not have it as its first: a step of no length has no direction.
  const auto first = [&](Hand tree) {
    const CornerId corner = tangent(open_mouths_[raw(mouth[1])][tree], from);
    return (*this)[corner].depth > 0 && point(corner) == from ? (*this)[corner].parent : corner;
  };
  const CornerId right = first(kRight);
  return {right, (*this)[right].is_hidden() ? kNo<CornerId> : first(kLeft)};
}

}  // namespace nearway
