// Fixed sites with values, by triangle, so that a cone can find those that a filter admits.
#pragma once

#include <algorithm>
#include <array>
#include <numeric>
#include <vector>

#include "base/stop.h"
#include "holes/cone_search/search_state.h"
#include "search/value_tree.h"

namespace nearway {

/// One `ValueTree` holds all the sites, and each triangle lists the positions of its own in that.
template <class Metric>
class ValuedLocator {
 public:
  using Tree = ValueTree<Metric>;

  ValuedLocator(const SearchSpace<Metric>& space, Tree tree)
      : margin_(space.mesh.margin(0)),
        tree_(std::move(tree)),
        covers_(space.covers),
        starts_(space.mesh.triangles() + 2),
        own_(starts_.size() * tree_.kinds(), Range::none()) {
    const MeasuredMesh<Metric>& mesh = space.mesh;
    const auto for_each_home = [&](auto visit) {
      for (std::uint32_t at = 0; at < tree_.sites().size(); ++at) {
        stop_point();
        mesh.for_each_home(tree_.sites()[at].place, [&](TriangleId home) { visit(raw(home), at); });
      }
    };
    for_each_home([&](std::size_t home, std::uint32_t /*at*/) { ++starts_[home + 2]; });
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    positions_.resize(starts_.back());
    for_each_home([&](std::size_t home, std::uint32_t at) {
      positions_[starts_[home + 1]++] = at;
      for (std::size_t kind = 0; kind < tree_.kinds(); ++kind)
        own_[home * tree_.kinds() + kind].add(tree_.values(at)[kind]);
    });

    // A pocket's triangles follow its mouth in rank.
    in_pocket_ = own_;
    std::vector<TriangleId> by_rank(mesh.triangles());
    for (std::uint32_t id = 0; id < by_rank.size(); ++id)
      by_rank[mesh.pocket(TriangleId{id}).rank] = TriangleId{id};
    for (const TriangleId id : by_rank) {
      if (starts_[raw(id)] < starts_[raw(id) + 1]) covers_.add_those_over(id);
    }
    for (auto inner = by_rank.rbegin(); inner != by_rank.rend(); ++inner) {
      const TriangleId outer = mesh.outer(*inner);
      for (std::size_t kind = 0; outer != kNo<TriangleId> && kind < tree_.kinds(); ++kind)
        in_pocket_[raw(outer) * tree_.kinds() + kind].add(ranges(in_pocket_, *inner)[kind]);
    }
    if (space.policy.checks_invariants()) check(mesh);
  }

  [[nodiscard]] const Tree& tree() const { return tree_; }
  /// Those that have any site under them.
  [[nodiscard]] const CoverSet& covers() const { return covers_; }

  [[nodiscard]] bool may_hold(TriangleId triangle, const Filter& filter) const {
    return admits_some(filter, ranges(own_, triangle));
  }
  [[nodiscard]] bool may_lie_in(TriangleId mouth, const Filter& filter) const {
    return admits_some(filter, ranges(in_pocket_, mouth));
  }

  /// Calls `offer(position, distance)` for the admitted sites of a triangle that the cone holds,
  /// at least for all within `limit()`.
  void visit(TriangleId triangle, const Filter& filter, const ConeView<Metric>& cone, auto limit,
             auto offer) const {
    if (!may_hold(triangle, filter)) [[likely]]
      return;
    descend({Tree::kRoot, &positions_[starts_[raw(triangle)]],
             positions_.data() + starts_[raw(triangle) + 1]},
            filter, cone, limit, offer);
  }

  void check(const HalfEdges& mesh) const {
    tree_.check();
    for (std::uint32_t at = 0; at < tree_.sites().size(); ++at) {
      std::vector<Range> own;
      for (const double value : tree_.values(at)) own.push_back({value, value});
      mesh.for_each_home(tree_.sites()[at].place, [&](TriangleId home) {
        NEARWAY_CHECK(std::binary_search(positions_.data() + starts_[raw(home)],
                                         positions_.data() + starts_[raw(home) + 1], at));
        NEARWAY_CHECK(may_hold(home, own));
        for (; home != kNo<TriangleId>; home = mesh.outer(home))
          NEARWAY_CHECK(may_lie_in(home, own));
      });
    }
  }

 private:
  static constexpr std::ptrdiff_t kLongestScan = 16;

  /// The triangle's sites that are in one node.
  struct Share {
    typename Tree::NodeId node;
    const std::uint32_t* begin;
    const std::uint32_t* end;
  };

  [[nodiscard]] std::span<const Range> ranges(const std::vector<Range>& all,
                                              TriangleId triangle) const {
    return {&all[raw(triangle) * tree_.kinds()], tree_.kinds()};
  }

  void descend(Share all, const Filter& filter, const ConeView<Metric>& cone, auto limit,
               auto offer) const {
    const auto scan = [&](Share share) {
      for (const std::uint32_t at : std::span(share.begin, share.end)) {
        if (!tree_.admits(filter, at)) continue;
        const Point point = tree_.sites()[at].place.point;
        if (holds<Metric>(cone, point)) offer(at, distance_via<Metric>(cone.root, point));
      }
    };
    if (all.end - all.begin <= kLongestScan) return scan(all);
    const ConeSides<Metric> sides(cone, margin_);
    const auto square_to = [&](typename Tree::NodeId id) {
      return tree_.box(id).squared_chord_to(cone.root.embedded);
    };
    std::array<Share, 34> stack;
    stack[0] = all;
    for (std::size_t depth = 1; depth > 0;) {
      auto [node, begin, end] = stack[--depth];
      if (begin == end) continue;
      stop_point();
      node = tree_.smallest_with(*begin, end[-1]);
      // A chord is no longer than its distance.
      const double rest = limit() - cone.root.offset + margin_;
      if (!admits_some(filter, tree_.ranges(node)) || square_to(node) > rest * rest ||
          !sides.may_meet(tree_.box(node)))
        continue;
      if (end - begin <= kLongestScan) {
        scan({node, begin, end});
        continue;
      }
      const std::uint32_t* middle = std::lower_bound(begin, end, tree_.positions(2 * node).second);
      stack[depth] = {2 * node, begin, middle};
      stack[depth + 1] = {2 * node + 1, middle, end};
      if (square_to(2 * node) < square_to(2 * node + 1)) std::swap(stack[depth], stack[depth + 1]);
      depth += 2;
    }
  }

  double margin_;
  Tree tree_;
  CoverSet covers_;
  std::vector<std::size_t> starts_;  ///< Where each triangle's list begins in `positions_`.
  std::vector<std::uint32_t> positions_;
  /// The ranges of the values in each triangle, and in all of the pocket that it is the mouth of.
  std::vector<Range> own_;
  std::vector<Range> in_pocket_;
};

}  // namespace nearway
