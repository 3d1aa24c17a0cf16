// Sites with values, filed by triangle, so that a beam can find those that a filter admits.
#pragma once

#include <algorithm>
#include <array>
#include <numeric>
#include <vector>

#include "holes/outward/beam.h"
#include "search/value_tree.h"

namespace nearway {

/// Each triangle lists its sites' positions in one tree, which then serves for them all.
template <class Metric>
class FiledSites {
 public:
  using Tree = ValueTree<Metric>;

  FiledSites(const HalfEdges& mesh, Tree tree)
      : tree_(std::move(tree)),
        starts_(mesh.component().triangles.size() + 2),
        own_(starts_.size() * tree_.kinds(), Range::none()) {
    std::vector<std::pair<TriangleId, std::uint32_t>> shared;
    for (std::uint32_t at = 0; at < tree_.sites().size(); ++at) {
      const Place place = tree_.sites()[at].place;
      mesh.for_each_home(place, [&](TriangleId home) {
        ++starts_[raw(home) + 2];
        if (home != place.triangle) shared.emplace_back(home, at);
        for (std::size_t kind = 0; kind < tree_.kinds(); ++kind)
          own_[raw(home) * tree_.kinds() + kind].add(tree_.values(at)[kind]);
      });
    }
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    positions_.resize(starts_.back());
    auto next = shared.begin();
    for (std::uint32_t at = 0; at < tree_.sites().size(); ++at) {
      positions_[starts_[raw(tree_.sites()[at].place.triangle) + 1]++] = at;
      for (; next != shared.end() && next->second == at; ++next)
        positions_[starts_[raw(next->first) + 1]++] = at;
    }

    in_pocket_ = own_;
    mesh.for_each_outward([&](TriangleId inner, TriangleId outer) {
      for (std::size_t kind = 0; kind < tree_.kinds(); ++kind)
        in_pocket_[raw(outer) * tree_.kinds() + kind].add(ranges(in_pocket_, inner)[kind]);
    });
  }

  [[nodiscard]] const Tree& tree() const { return tree_; }

  [[nodiscard]] bool may_hold(TriangleId triangle, const Filter& filter) const {
    return admits_some(filter, ranges(own_, triangle));
  }
  [[nodiscard]] bool may_lie_in(TriangleId mouth, const Filter& filter) const {
    return admits_some(filter, ranges(in_pocket_, mouth));
  }

  /// Calls `offer(position, distance)` for the admitted sites of a triangle that the beam reaches,
  /// at least for all within `limit()`.
  template <class Limit, class Offer>
  void visit(TriangleId triangle, const Filter& filter, const Beam<Metric>& beam, Limit limit,
             Offer offer) const {
    if (!may_hold(triangle, filter)) [[likely]]
      return;
    descend({Tree::kRoot, &positions_[starts_[raw(triangle)]],
             positions_.data() + starts_[raw(triangle) + 1]},
            filter, beam, limit, offer);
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

  template <class Limit, class Offer>
  void descend(Share all, const Filter& filter, const Beam<Metric>& beam, Limit limit,
               Offer offer) const {
    const auto scan = [&](Share share) {
      for (const std::uint32_t at : std::span(share.begin, share.end)) {
        if (!tree_.admits(filter, at)) continue;
        const Point point = tree_.sites()[at].place.point;
        if (beam.shines_on(point)) offer(at, distance_via<Metric>(beam.from, point));
      }
    };
    if (all.end - all.begin <= kLongestScan) return scan(all);
    const auto sides = beam.sides();
    const auto square_to = [&](typename Tree::NodeId id) {
      return tree_.box(id).squared_chord_to(beam.from.embedded);
    };
    std::array<Share, 34> stack;
    stack[0] = all;
    for (std::size_t depth = 1; depth > 0;) {
      auto [node, begin, end] = stack[--depth];
      if (begin == end) continue;
      node = tree_.smallest_with(*begin, end[-1]);
      // A chord is no longer than its distance.
      const double reach = limit() - beam.from.offset + beam.margin;
      if (!admits_some(filter, tree_.ranges(node)) || square_to(node) > reach * reach ||
          !sides.may_hold(tree_.box(node)))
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

  Tree tree_;
  std::vector<std::size_t> starts_;
  std::vector<std::uint32_t> positions_;
  /// The ranges of the values in each triangle, and in all of the pocket that it is the mouth of.
  std::vector<Range> own_;
  std::vector<Range> in_pocket_;
};

}  // namespace nearway
