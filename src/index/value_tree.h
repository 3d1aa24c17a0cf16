// A k-d tree of sites with values. Each node knows where its sites are and the range of each
// value, so that a search can skip it for either reason.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <functional>
#include <numeric>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

#include "geometry/box.h"
#include "geometry/vector_box.h"
#include "index/site.h"

namespace nearway {

enum class SplitBy : std::uint8_t { kPlace, kValue };

template <class Metric>
class ValueTree {
 public:
  struct Node {
    std::uint32_t begin = 0;
    std::uint32_t end = 0;
    std::uint32_t first_half = 0;  ///< 0 for a leaf.
    VectorBox<typename Metric::Vector> box = {};
  };

  ValueTree(const ValuedSites& all, SplitBy by) : table_{all.widths} {
    std::vector<std::uint32_t> order(all.sites.size());
    std::iota(order.begin(), order.end(), 0);
    nodes_.push_back({0, static_cast<std::uint32_t>(order.size())});
    for (std::size_t id = 0; id < nodes_.size(); ++id) {
      const std::uint32_t begin = nodes_[id].begin;
      const std::uint32_t end = nodes_[id].end;
      const auto members = std::span(order).subspan(begin, end - begin);
      const Box extent = measure(id, all, members);
      if (members.size() <= kLeafSize) continue;
      halve(members, by == SplitBy::kPlace ? place_key(all, extent) : value_key(all, id));
      const auto middle = static_cast<std::uint32_t>(begin + members.size() / 2);
      nodes_[id].first_half = nodes_.size();
      nodes_.insert(nodes_.end(), {{begin, middle}, {middle, end}});
    }
    for (const std::uint32_t i : order) table_.append(all, i);
  }

  [[nodiscard]] const ValuedSites& table() const { return table_; }
  [[nodiscard]] const std::vector<Node>& nodes() const { return nodes_; }

  [[nodiscard]] std::span<const Site> sites(std::uint32_t node) const {
    return std::span(table_.sites)
        .subspan(nodes_[node].begin, nodes_[node].end - nodes_[node].begin);
  }

  [[nodiscard]] bool admits(Filter filter, std::uint32_t site) const {
    return std::ranges::equal(filter, table_.values_of(site), [](Range range, double v) {
      return range.low <= v && v <= range.high;
    });
  }
  [[nodiscard]] bool admits_all(Filter filter, std::uint32_t node) const {
    return std::ranges::equal(filter, ranges(node),
                              [](Range a, Range b) { return a.low <= b.low && b.high <= a.high; });
  }
  [[nodiscard]] bool may_admit(Filter filter, std::uint32_t node) const {
    return std::ranges::equal(filter, ranges(node),
                              [](Range a, Range b) { return a.low <= b.high && b.low <= a.high; });
  }

 private:
  static constexpr std::size_t kLeafSize = 12;
  using Key = std::function<double(std::uint32_t)>;

  [[nodiscard]] std::span<const Range> ranges(std::size_t node) const {
    return std::span(ranges_).subspan(node * table_.widths.size(), table_.widths.size());
  }

  Box measure(std::size_t node, const ValuedSites& all, std::span<const std::uint32_t> members) {
    ranges_.insert(ranges_.end(), all.widths.size(), {kInfinity, -kInfinity});
    const auto own = std::span(ranges_).last(all.widths.size());
    Box extent;
    for (const std::uint32_t i : members) {
      extent.add(all.sites[i].place.point);
      nodes_[node].box.add(Metric::embed(all.sites[i].place.point));
      for (std::size_t kind = 0; kind < own.size(); ++kind) {
        const double value = all.values_of(i)[kind];
        own[kind] = {std::min(own[kind].low, value), std::max(own[kind].high, value)};
      }
    }
    return extent;
  }

  static Key place_key(const ValuedSites& all, const Box& extent) {
    const auto axis = extent.width() >= extent.height() ? &Point::x : &Point::y;
    return [&all, axis](std::uint32_t i) { return all.sites[i].place.point.*axis; };
  }

  /// The value that spans the most filters.
  [[nodiscard]] Key value_key(const ValuedSites& all, std::size_t node) const {
    std::size_t widest = 0;
    double most = 0;
    for (std::size_t kind = 0; kind < all.widths.size(); ++kind) {
      const double spans = (ranges(node)[kind].high - ranges(node)[kind].low) / all.widths[kind];
      if (spans > most) std::tie(most, widest) = std::pair(spans, kind);
    }
    return [&all, widest](std::uint32_t i) { return all.values_of(i)[widest]; };
  }

  static void halve(std::span<std::uint32_t> members, const Key& key) {
    std::vector<std::pair<double, std::uint32_t>> keyed;
    keyed.reserve(members.size());
    for (const std::uint32_t i : members) keyed.emplace_back(key(i), i);
    std::nth_element(keyed.begin(), keyed.begin() + std::ssize(keyed) / 2, keyed.end());
    std::ranges::transform(keyed, members.begin(), [](const auto& pair) { return pair.second; });
  }

  ValuedSites table_;  ///< In the order of the leaves.
  std::vector<Node> nodes_;
  std::vector<Range> ranges_;
};

/// Goes through the nodes and sites that a filter admits, nearest first in a straight line.
/// Reusable, for one thread at a time.
template <class Metric>
class StraightOrder {
 public:
  struct Item {
    double squared_chord;
    std::uint32_t index;  ///< Of a site in the tree's table, or of a node.
    bool is_site;
  };

  void start(const ValueTree<Metric>& tree, Point from, Filter filter) {
    tree_ = &tree;
    from_ = Metric::embed(from);
    filter_ = filter;
    queue_.clear();
    push_node(0);
  }

  [[nodiscard]] bool is_done() const { return queue_.empty(); }

  /// Nothing that is left is nearer than this.
  [[nodiscard]] double distance() const {
    return is_done() ? kInfinity : Metric::distance_of(std::sqrt(queue_.front().squared_chord));
  }

  /// A node's contents come later only if it is opened.
  Item pop() {
    std::ranges::pop_heap(queue_, std::greater(), &Item::squared_chord);
    const Item item = queue_.back();
    queue_.pop_back();
    return item;
  }

  void open(std::uint32_t id) {
    const auto& node = tree_->nodes()[id];
    if (node.first_half != 0) {
      for (const std::uint32_t half : {0U, 1U}) push_node(node.first_half + half);
      return;
    }
    for (std::uint32_t site = node.begin; site < node.end; ++site) {
      if (!tree_->admits(filter_, site)) continue;
      const auto at = Metric::embed(tree_->table().sites[site].place.point);
      push({squared_chord(at, from_), site, true});
    }
  }

  /// Takes the nearest item, and opens it unless it is a site. Null if it is not.
  const Site* step() {
    const Item item = pop();
    if (item.is_site) return &tree_->table().sites[item.index];
    open(item.index);
    return nullptr;
  }

 private:
  void push_node(std::uint32_t id) {
    if (tree_->may_admit(filter_, id)) {
      push({tree_->nodes()[id].box.squared_chord_to(from_), id, false});
    }
  }

  void push(const Item& item) {
    queue_.push_back(item);
    std::ranges::push_heap(queue_, std::greater(), &Item::squared_chord);
  }

  const ValueTree<Metric>* tree_ = nullptr;
  typename Metric::Vector from_{};
  Filter filter_;
  std::vector<Item> queue_;
};

}  // namespace nearway
