// The windows of an edge that has many, in the order of their starts. Each branch knows how far
// its windows reach, so a search passes over any number that lie piled on one spot.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <random>
#include <set>
#include <tuple>
#include <utility>
#include <vector>

#include "base/work.h"
#include "geometry/box.h"
#include "holes/dynamic_map/window.h"

namespace nearway {

/// An interval tree on a treap (Seidel and Aragon 1996). Searches and updates take O(log n),
/// expected.
class WindowTree {
 public:
  /// Names a window until it is taken out.
  enum class Slot : std::uint32_t {};

  [[nodiscard]] std::size_t size() const { return by_root_.size(); }
  const Window& operator[](Slot slot) const { return windows_[slot]; }

  void for_each(auto visit) const {
    for (const auto& entry : by_root_) visit(windows_[std::get<Slot>(entry)]);
  }

  /// A binary search. `is_later(window)` says whether to go on among those that start after it.
  void bisect(auto is_later) const {
    for (Slot at = root_; at != kNo<Slot>;)
      at = nodes_[at].children[is_later(windows_[at]) ? 1 : 0];
  }

  /// Of the windows that start at or before a position, the one that ends last, or `kNo<Slot>`.
  [[nodiscard]] Slot farthest_from(double position) const {
    // Each node on the way that starts early enough stands for itself and its earlier branch.
    Slot best = kNo<Slot>;
    double farthest = -kInfinity;
    for (Slot at = root_; at != kNo<Slot>;) {
      const Node& node = nodes_[at];
      const bool is_early = node.extent.from <= position;
      if (const double to = std::max(node.extent.to, last_end(node.children[0]));
          is_early && to > farthest) {
        farthest = to;
        best = at;
      }
      at = node.children[is_early ? 1 : 0];
    }
    while (best != kNo<Slot> && nodes_[best].extent.to != farthest) {
      const auto [earlier, later] = nodes_[best].children;
      best = last_end(earlier) == farthest ? earlier : later;
    }
    return best;
  }

  /// The window that covers most of what follows a position, or else the next one, or null.
  [[nodiscard]] const Window* covering(double position) const {
    const Slot farthest = farthest_from(position);
    if (farthest != kNo<Slot> && nodes_[farthest].extent.to > position) return &windows_[farthest];
    const Window* next = nullptr;
    for (Slot at = root_; at != kNo<Slot>;) {
      const bool is_later = nodes_[at].extent.from > position;
      if (is_later) next = &windows_[at];
      at = nodes_[at].children[is_later ? 0 : 1];
    }
    return next;
  }

  [[nodiscard]] bool has(SourceId source) const {
    const auto first = by_root_.lower_bound({source, {}, {}});
    return first != by_root_.end() && std::get<SourceId>(*first) == source;
  }

  [[nodiscard]] std::vector<Slot> of_source(SourceId source) const {
    return between({source, {}, {}}, {source, kNo<VertexId>, kNo<Slot>});
  }

  [[nodiscard]] std::vector<Slot> of_root(const Root& root) const {
    return between({root.source, root.vertex, {}}, {root.source, root.vertex, kNo<Slot>});
  }

  void insert(const Window& window) {
    if (free_slots_.empty()) {
      windows_.emplace_back();
      free_slots_.push_back(nodes_.add({}));
    }
    const Slot slot = free_slots_.back();
    free_slots_.pop_back();
    by_root_.emplace(window.root.source, window.root.vertex, slot);
    windows_[slot] = window;
    Node& node = nodes_[slot];
    node = {window.extent, window.extent.to, static_cast<std::uint32_t>(priorities_())};
    Slot* link = &root_;
    while (*link != kNo<Slot>) {
      Node& above = nodes_[node.parent = *link];
      above.last_end = std::max(above.last_end, node.last_end);
      link = &above.children[above.extent.from <= node.extent.from ? 1 : 0];
    }
    *link = slot;
    while (slot != root_ && nodes_[node.parent].priority < node.priority) rotate_up(slot);
  }

  Window take(Slot slot) {
    NEARWAY_ASSERT(
        by_root_.contains({windows_[slot].root.source, windows_[slot].root.vertex, slot}));
    const auto& [earlier, later] = nodes_[slot].children;
    while (earlier != kNo<Slot> && later != kNo<Slot>) {
      rotate_up(nodes_[earlier].priority > nodes_[later].priority ? earlier : later);
    }
    const Slot heir = earlier != kNo<Slot> ? earlier : later;
    Slot above = nodes_[slot].parent;
    link_to(slot) = heir;
    if (heir != kNo<Slot>) nodes_[heir].parent = above;
    while (above != kNo<Slot> && measure(above)) above = nodes_[above].parent;
    free_slots_.push_back(slot);
    by_root_.erase({windows_[slot].root.source, windows_[slot].root.vertex, slot});
    return windows_[slot];
  }

  void check() const {
    NEARWAY_CHECK(size() + free_slots_.size() == nodes_.size());
    for (const Entry& entry : by_root_) {
      const Slot slot = std::get<Slot>(entry);
      const Node& node = nodes_[slot];
      const auto [earlier, later] = node.children;
      NEARWAY_CHECK(node.last_end ==
                    std::max({node.extent.to, last_end(earlier), last_end(later)}));
      NEARWAY_CHECK(earlier == kNo<Slot> || nodes_[earlier].extent.from <= node.extent.from);
      NEARWAY_CHECK(later == kNo<Slot> || nodes_[later].extent.from >= node.extent.from);
      if (slot == root_) continue;
      const Node& above = nodes_[node.parent];
      NEARWAY_CHECK(above.priority >= node.priority &&
                    std::ranges::count(above.children, slot) == 1);
    }
  }

 private:
  using Entry = std::tuple<SourceId, VertexId, Slot>;

  struct Node {
    Stretch extent;
    double last_end = 0;  ///< The greatest `extent.to` in the branch.
    std::uint32_t priority = 0;
    Slot parent = kNo<Slot>;
    std::array<Slot, 2> children{kNo<Slot>, kNo<Slot>};
  };

  [[nodiscard]] std::vector<Slot> between(const Entry& first, const Entry& last) const {
    std::vector<Slot> slots;
    for (auto at = by_root_.lower_bound(first); at != by_root_.end() && *at <= last; ++at) {
      slots.push_back(std::get<Slot>(*at));
    }
    work_done.windows += slots.size();
    return slots;
  }

  [[nodiscard]] double last_end(Slot slot) const {
    return slot == kNo<Slot> ? -kInfinity : nodes_[slot].last_end;
  }

  /// What points to a node: a link of its parent's, or the root.
  Slot& link_to(Slot slot) {
    if (slot == root_) return root_;
    auto& children = nodes_[nodes_[slot].parent].children;
    return children[children[0] == slot ? 0 : 1];
  }

  /// Sets a node's `last_end`, and returns whether that changed.
  bool measure(Slot slot) {
    Node& node = nodes_[slot];
    const double now =
        std::max({node.extent.to, last_end(node.children[0]), last_end(node.children[1])});
    return std::exchange(node.last_end, now) != now;
  }

  void rotate_up(Slot slot) {
    const Slot parent = nodes_[slot].parent;
    const unsigned side = nodes_[parent].children[0] == slot ? 0 : 1;
    link_to(parent) = slot;
    const Slot inner = std::exchange(nodes_[slot].children[1 - side], parent);
    nodes_[parent].children[side] = inner;
    if (inner != kNo<Slot>) nodes_[inner].parent = parent;
    nodes_[slot].parent = std::exchange(nodes_[parent].parent, slot);
    measure(parent);
    measure(slot);
  }

  IdVector<Slot, Node> nodes_;
  IdVector<Slot, Window> windows_;
  std::vector<Slot> free_slots_;
  std::set<Entry> by_root_;
  Slot root_ = kNo<Slot>;
  std::minstd_rand priorities_;
};

}  // namespace nearway
