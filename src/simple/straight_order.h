// Goes through the nodes and sites that a filter admits, nearest first in a straight line. This is
// distance browsing (Hjaltason and Samet 1999).
#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <vector>

#include "base/check.h"
#include "search/value_tree.h"

namespace nearway {

/// Scratch that one thread at a time may use again and again.
template <class Metric>
class StraightOrder {
 public:
  struct Item {
    double squared_chord;
    std::uint32_t index;  ///< A site's position in the tree, or a node.
    bool is_site;
  };

  void start(const ValueTree<Metric>& tree, Point from, Filter filter) {
    tree_ = &tree;
    from_ = Metric::embed(from);
    filter_ = filter;
    queue_.clear();
    push_node(ValueTree<Metric>::kRoot);
  }

  /// No item that is left is nearer than this.
  [[nodiscard]] double distance() const {
    return queue_.empty() ? kInfinity
                          : Metric::distance_of(std::sqrt(queue_.front().squared_chord));
  }

  /// Takes the nearest item. A node's contents come later only if the caller opens it.
  Item pop() {
    NEARWAY_ASSERT(!queue_.empty());
    std::ranges::pop_heap(queue_, std::greater(), &Item::squared_chord);
    const Item item = queue_.back();
    queue_.pop_back();
    return item;
  }

  void open(std::uint32_t id) {
    if (tree_->is_leaf(id)) {
      tree_->for_each_admitted(id, filter_, [&](std::uint32_t at) {
        push({tree_->squared_chord_to(at, from_), at, true});
      });
    } else {
      for (const std::uint32_t half : {2 * id, 2 * id + 1}) push_node(half);
    }
  }

  /// Takes the nearest item. Returns it if it is a site, and otherwise opens it and returns null.
  const Site* step() {
    const Item item = pop();
    if (item.is_site) return &tree_->sites()[item.index];
    open(item.index);
    return nullptr;
  }

 private:
  void push_node(std::uint32_t id) {
    if (admits_some(filter_, tree_->ranges(id)))
      push({tree_->box(id).squared_chord_to(from_), id, false});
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
