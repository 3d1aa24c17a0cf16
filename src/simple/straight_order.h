// Goes through the nodes and sites that a filter admits, nearest first in a straight line.
#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <vector>

#include "search/value_tree.h"

namespace nearway {

/// Reusable, for one thread at a time.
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

  /// Nothing that is left is nearer than this.
  [[nodiscard]] double distance() const {
    return queue_.empty() ? kInfinity
                          : Metric::distance_of(std::sqrt(queue_.front().squared_chord));
  }

  /// A node's contents come later only if it is opened.
  Item pop() {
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

  /// Takes the nearest item, and opens it unless it is a site. Null if it is not.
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
