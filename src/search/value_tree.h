// A static k-d tree (Bentley 1975) of sites with values. Each node has the bounding box of its
// sites and the range of each of their values, so that a search can skip the node for either
// reason.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "base/check.h"
#include "base/stop.h"
#include "base/threads.h"
#include "geometry/box.h"
#include "geometry/vector_box.h"
#include "search/site.h"

namespace nearway {

enum class SplitBy : std::uint8_t { kPlace, kValue };

template <class Metric>
class ValueTree {
 public:
  using Vector = typename Metric::Vector;

  /// The root is 1, and the halves of node i are 2i and 2i + 1. All leaves are equally deep.
  using NodeId = std::uint32_t;
  static constexpr NodeId kRoot = 1;

  ValueTree(ValuedSites all, SplitBy by)
      : kinds_(all.widths.size()),
        depth_(std::bit_width(all.sites.size() / kLeafSize)),
        sites_(std::move(all.sites)),
        widths_(all.widths) {
    for (unsigned level = 0; level < depth_; ++level) {
      for_each_at(level, [&](NodeId id) {
        by == SplitBy::kPlace ? halve_by_place(id) : halve_by_value(id, all);
      });
    }
    values_.resize(sites_.size() * kinds_);
    boxes_.resize(std::size_t{2} << depth_);
    ranges_.resize(boxes_.size() * kinds_, Range::none());
    for_each_at(depth_, [&](NodeId id) { measure_leaf(id, all); });
    for (NodeId id = first_leaf(); id-- > kRoot;) {
      for (const NodeId half : {2 * id, 2 * id + 1}) {
        boxes_[id].add(boxes_[half]);
        for (std::size_t kind = 0; kind < kinds_; ++kind)
          ranges_[id * kinds_ + kind].add(ranges(half)[kind]);
      }
    }
  }

  [[nodiscard]] std::size_t kinds() const { return kinds_; }
  [[nodiscard]] std::span<const double> widths() const { return widths_; }
  [[nodiscard]] std::size_t nodes() const { return boxes_.size(); }
  [[nodiscard]] bool is_leaf(NodeId id) const { return id >= first_leaf(); }
  [[nodiscard]] const VectorBox<Vector>& box(NodeId id) const { return boxes_[id]; }
  [[nodiscard]] std::span<const Range> ranges(NodeId id) const {
    return {&ranges_[id * kinds_], kinds_};
  }

  /// The sites in the order of the leaves. A site's *position* is its index here.
  [[nodiscard]] const std::vector<Site>& sites() const { return sites_; }
  [[nodiscard]] std::span<const double> values(std::size_t position) const {
    return {&values_[position * kinds_], kinds_};
  }

  [[nodiscard]] bool admits(const Filter& filter, std::size_t position) const {
    return is_in_range(filter, values(position)) && filter.passes(sites_[position].id);
  }

  /// The position of a node's first site, and the position after its last.
  [[nodiscard]] std::pair<std::uint32_t, std::uint32_t> positions(NodeId id) const {
    const unsigned level = std::bit_width(id) - 1;
    const std::size_t before = id - (NodeId{1} << level);
    return {before * sites_.size() >> level, (before + 1) * sites_.size() >> level};
  }
  [[nodiscard]] std::span<const Site> sites(NodeId id) const {
    const auto [begin, end] = positions(id);
    return {sites_.data() + begin, end - begin};
  }

  /// The smallest node that holds the sites at two positions.
  [[nodiscard]] NodeId smallest_with(std::size_t first, std::size_t last) const {
    NEARWAY_ASSERT(first < sites_.size() && last < sites_.size());
    const auto leaf = [&](std::size_t at) {
      return static_cast<NodeId>((((at + 1) << depth_) - 1) / sites_.size());
    };
    return (first_leaf() + leaf(first)) >> std::bit_width(leaf(first) ^ leaf(last));
  }

  [[nodiscard]] double squared_chord_to(std::uint32_t position, const Vector& from) const {
    return squared_chord(Metric::embed(sites_[position].place.point), from);
  }

  /// Calls `visit(id)` for each node that may have an admitted site, and whose squared chord from
  /// `from` is accepted by `wants`, the nearer half first. `visit` returns whether to go on into
  /// the node's halves.
  template <class Wants, class Visit>
  void walk_near(const Vector& from, const Filter& filter, Wants wants, Visit visit) const {
    struct Pending {
      NodeId id;
      double square;
    };
    const auto pending = [&](NodeId id) {
      return Pending{
          id, admits_some(filter, ranges(id)) ? boxes_[id].squared_chord_to(from) : kInfinity};
    };
    std::array<Pending, 34> stack;
    stack[0] = pending(kRoot);
    for (std::size_t depth = 1; depth > 0;) {
      for (Pending next = stack[--depth];
           next.square < kInfinity && wants(next.square) && visit(next.id) && !is_leaf(next.id);) {
        Pending farther = pending(2 * next.id + 1);
        next = pending(2 * next.id);
        if (farther.square < next.square) std::swap(next, farther);
        stack[depth] = farther;
        depth += farther.square < kInfinity ? 1 : 0;
      }
    }
  }

  template <class Visit>
  void for_each_admitted(NodeId id, const Filter& filter, Visit visit) const {
    for (auto [position, end] = positions(id); position < end; ++position) {
      if (admits(filter, position)) visit(position);
    }
  }

  [[nodiscard]] std::vector<Site> admitted(const Filter& filter) const {
    std::vector<Site> found;
    const auto add = [&](std::uint32_t at) { found.push_back(sites_[at]); };
    walk_near(
        {}, filter, [](double /*square*/) { return true; },
        [&](NodeId id) {
          stop_point();
          if (is_leaf(id)) for_each_admitted(id, filter, add);
          return true;
        });
    return found;
  }

  /// Reports a fault unless each node's box and ranges hold all of its sites. O(n log n).
  void check() const {
    for (NodeId id = kRoot; id < nodes(); ++id) {
      const auto [begin, end] = positions(id);
      NEARWAY_CHECK(!is_leaf(id) || end - begin <= kLeafSize);
      for (std::uint32_t at = begin; at < end; ++at) {
        NEARWAY_CHECK(boxes_[id].squared_chord_to(Metric::embed(sites_[at].place.point)) == 0);
        NEARWAY_CHECK(is_in_range({ranges(id).data(), kinds_}, values(at)));
      }
    }
  }

 private:
  /// A leaf has at most this many sites, and unless it is the root, at least half as many.
  static constexpr std::size_t kLeafSize = 16;

  [[nodiscard]] NodeId first_leaf() const { return NodeId{1} << depth_; }

  void for_each_at(unsigned level, auto work) {
    const std::size_t count = std::size_t{1} << level;
    parallel_for_chunks(count, chunk_for(count, sites_.size() / 16),
                        [&](std::size_t begin, std::size_t end) {
                          for (std::size_t i = begin; i < end; ++i)
                            work(static_cast<NodeId>(count + i));
                        });
  }

  void halve(NodeId id, auto key) {
    stop_point(sites(id).size());
    const auto [begin, end] = positions(id);
    std::nth_element(sites_.begin() + begin, sites_.begin() + positions(2 * id).second,
                     sites_.begin() + end,
                     [&](const Site& a, const Site& b) { return key(a) < key(b); });
  }

  void halve_by_place(NodeId id) {
    Box extent;
    for (const Site& site : sites(id)) extent.add(site.place.point);
    if (extent.width() >= extent.height())
      return halve(id, [](const Site& site) { return site.place.point.x; });
    halve(id, [](const Site& site) { return site.place.point.y; });
  }

  /// Halves a node by the kind of value whose range there is the most filters wide.
  void halve_by_value(NodeId id, const ValuedSites& all) {
    std::vector<Range> ranges(kinds_ > 1 ? kinds_ : 0, Range::none());
    for (std::size_t kind = 0; kind < ranges.size(); ++kind) {
      for (const Site& site : sites(id)) ranges[kind].add(all.value(site.id, kind));
    }
    const std::size_t widest = widest_of(ranges, widths_).first;
    halve(id, [&](const Site& site) { return all.value(site.id, widest); });
  }

  void measure_leaf(NodeId id, const ValuedSites& all) {
    stop_point(kLeafSize);
    for (auto [position, end] = positions(id); position < end; ++position) {
      boxes_[id].add(Metric::embed(sites_[position].place.point));
      for (std::size_t kind = 0; kind < kinds_; ++kind)
        ranges_[id * kinds_ + kind].add(values_[position * kinds_ + kind] =
                                            all.value(sites_[position].id, kind));
    }
  }

  std::size_t kinds_;
  unsigned depth_;
  std::vector<Site> sites_;
  std::vector<double> widths_;
  std::vector<double> values_;
  std::vector<VectorBox<Vector>> boxes_;
  std::vector<Range> ranges_;
};

}  // namespace nearway
