// The windows of an edge that has many, in the order of their starts. Each branch knows how far
// its windows reach, so a search passes over any number that lie piled on one spot.
#pragma once

#include <array>
#include <cstdint>
#include <random>
#include <set>
#include <tuple>
#include <vector>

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

  template <class Visit>
  void for_each(Visit visit) const {
    for (const auto& entry : by_root_) visit(windows_[std::get<Slot>(entry)]);
  }

  /// A binary search. `is_later(window)` says whether to go on among those that start after it.
  template <class IsLater>
  void bisect(IsLater is_later) const {
    for (Slot at = root_; at != kNo<Slot>;)
      at = nodes_[at].children[is_later(windows_[at]) ? 1 : 0];
  }

  /// Of the windows that start at or before a position, the one that ends last, or `kNo<Slot>`.
  [[nodiscard]] Slot farthest_from(double position) const;

  /// The window that covers most of what follows a position, or else the next one, or null.
  [[nodiscard]] const Window* covering(double position) const;

  [[nodiscard]] bool has(SourceId source) const;
  [[nodiscard]] std::vector<Slot> of_source(SourceId source) const;
  [[nodiscard]] std::vector<Slot> of_root(const Root& root) const;

  void insert(const Window& window);
  Window take(Slot slot);

  void check() const;

 private:
  using Entry = std::tuple<SourceId, VertexId, Slot>;

  struct Node {
    Stretch lit;
    double last_end = 0;  ///< The greatest `lit.to` in the branch.
    std::uint32_t priority = 0;
    Slot parent = kNo<Slot>;
    std::array<Slot, 2> children{kNo<Slot>, kNo<Slot>};
  };

  [[nodiscard]] std::vector<Slot> between(const Entry& first, const Entry& last) const;
  [[nodiscard]] double last_end(Slot slot) const;

  /// What points to a node: a link of its parent's, or the root.
  Slot& link_to(Slot slot);
  /// Sets a node's `last_end`, and returns whether that changed.
  bool measure(Slot slot);
  void rotate_up(Slot slot);

  IdVector<Slot, Node> nodes_;
  IdVector<Slot, Window> windows_;
  std::vector<Slot> free_slots_;
  std::set<Entry> by_root_;
  Slot root_ = kNo<Slot>;
  std::minstd_rand priorities_;
};

}  // namespace nearway
