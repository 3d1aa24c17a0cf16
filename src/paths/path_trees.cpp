#include "paths/path_trees.h"

#include <algorithm>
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

  /// Makes room for that many more. Only what is used of it takes memory.
  void reserve(std::size_t corners, std::size_t open_mouths) {
    corners_.reserve(corners_.size() + corners);
    open_mouths_.reserve(open_mouths_.size() + open_mouths);
    trees_.corners_ = corners_.data();
    trees_.open_mouths_ = open_mouths_.data();
  }

  void add_roots() {
    for (std::uint32_t i = 0; i < polygon_.points.size(); ++i)
      corners_.add({.vertex = VertexId{i}, .jump = CornerId{i}});
  }

  /// Grows the trees of the parts below `top` from one level on, down to those that `is_last`
  /// accepts, and gives each mouth to `store(triangle, level, mouth)`.
  void grow_below(PartId top, int first_level, auto is_last, auto store) {
    for (std::vector<PartId> parents{top}; !parents.empty();) {
      const Part& parent = parts_[parents.back()];
      const bool is_done = parent.is_triangle() || is_last(parents.back(), parent.level);
      parents.pop_back();
      if (is_done) continue;
      for (const unsigned which : {0U, 1U}) {
        if (parent.level + 1 >= first_level) grow(parent.half(which), store);
        parents.push_back(parent.half(which));
      }
    }
  }

 private:
  void grow(PartId id, auto store) {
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
      store(current, part.level, enter(triangle, edge_toward(triangle, previous)));
      for (const TriangleId next : triangle.neighbors) {
        if (next != kNo<TriangleId> && parts_.parting_level(current, next) > part.level &&
            next != previous) {
          stack_.emplace_back(next, current);
        }
      }
    }
  }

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
    open_mouths_.push_back({right, attach(kLeft, ends, opposite)});
    return {kNo<CornerId>, static_cast<CornerId>(open_mouths_.size() - 1)};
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
    if (corners_.size() == corners_.capacity()) reserve(corners_.size(), 0);
    return corners_.add(corner);
  }

  PathTrees& trees_;
  const Component& polygon_;
  const Decomposition& parts_;
  DistanceFunction distance_;
  IdVector<CornerId, Corner> corners_;
  std::vector<ByHand<Mouth>> open_mouths_;
  IdVector<VertexId, Reached> reached_;
  std::vector<std::pair<TriangleId, TriangleId>> stack_;
};

PathTrees::PathTrees(const Component& polygon, const Decomposition& parts,
                     DistanceFunction distance)
    : points_(polygon.points),
      shelves_(polygon.triangles.size()),
      builder_(std::make_unique<Builder>(*this, polygon, parts, distance)) {
  mouths_.resize(find_clusters(parts));
  std::vector<bool> is_cluster(parts.size());
  std::size_t waiting = 0;
  for (const Cluster& cluster : clusters_) {
    is_cluster[raw(cluster.part)] = true;
    waiting += cluster.triangles * cluster.levels.size();
  }
  // A mouth adds a vertex to two trees, and the first of a part also a gate's end to each. Above
  // the clusters, a real coast needs far less than that.
  const std::size_t cluster_corners = 2 * waiting + 4 * polygon.triangles.size();
  builder_->reserve(points_.size() + mouths_.size() + cluster_corners, mouths_.size() + waiting);
  builder_->add_roots();
  builder_->grow_below(
      Decomposition::kWhole, 0, [&](PartId part, int /*level*/) { return is_cluster[raw(part)]; },
      [&](TriangleId triangle, int level, Mouth mouth) {
        mouths_[shelves_[triangle].first + level] = mouth;
      });
  builder_->reserve(cluster_corners, waiting);
}

PathTrees::~PathTrees() = default;

std::size_t PathTrees::find_clusters(const Decomposition& parts) {
  constexpr std::uint32_t kLargestCluster = 2048;
  // Halves come after their part.
  IdVector<PartId, std::uint32_t> sizes(parts.size(), 1);
  for (std::uint32_t i = parts.size(); i-- > 0;) {
    const Part& part = parts[PartId{i}];
    if (!part.is_triangle()) sizes[PartId{i}] = sizes[part.half(0)] + sizes[part.half(1)];
  }
  std::size_t count = 0;
  for (std::vector stack{std::pair(Decomposition::kWhole, false)}; !stack.empty();) {
    const auto [id, is_within] = stack.back();
    stack.pop_back();
    const Part& part = parts[id];
    const bool is_small = sizes[id] <= kLargestCluster;
    if (is_small && !is_within) clusters_.push_back({id});
    if (!part.is_triangle()) {
      stack.insert(stack.end(), {{part.half(0), is_small}, {part.half(1), is_small}});
      continue;
    }
    Cluster& cluster = clusters_.back();
    const int level = parts[cluster.part].level;
    shelves_[part.at_gate] = {count, static_cast<std::uint32_t>(clusters_.size() - 1),
                              cluster.triangles++, static_cast<std::int16_t>(level)};
    count += level + 1;
    cluster.levels.resize(std::max<std::size_t>(cluster.levels.size(), part.level - level));
  }
  return count;
}

PathTrees::Mouth PathTrees::mouth(int level, TriangleId triangle) const {
  const Shelf& shelf = shelves_[triangle];
  if (level <= shelf.cluster_level) return mouths_[shelf.first + level];
  const Cluster& cluster = clusters_[shelf.cluster];
  return cluster.levels[level - shelf.cluster_level - 1].get([&] {
    std::vector<Mouth> mouths(cluster.triangles);
    const std::scoped_lock lock(builder_mutex_);
    builder_->grow_below(
        cluster.part, level, [&](PartId /*part*/, int at) { return at == level; },
        [&](TriangleId own, int /*level*/, Mouth mouth) {
          mouths[shelves_[own].position] = mouth;
        });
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
