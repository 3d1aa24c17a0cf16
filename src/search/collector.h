// The best few of the things that a search meets. One search serves the nearest, the k nearest
// and all within a distance, because only this differs.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "nearway/index.h"

namespace nearway {

/// `Item` has a member `distance`. Of items that tie, the earlier ones are kept.
template <class Item>
class Collector {
 public:
  void start(Wanted wanted) {
    wanted_ = wanted;
    restart();
  }
  void restart() {
    items_.clear();
    is_full_ = false;
    limit_ = wanted_.max_distance;
  }

  [[nodiscard]] Wanted wanted() const { return wanted_; }
  [[nodiscard]] bool is_full() const { return is_full_; }

  /// Nothing farther than this is wanted any more.
  [[nodiscard]] double limit() const { return limit_; }

  [[nodiscard]] bool wants(double distance) const {
    return distance < limit_ || (distance == limit_ && !is_full_);
  }

  [[gnu::always_inline]] void offer(Item item) {
    if (!wants(item.distance)) return;
    if (wanted_.k > 1) return add_to_heap(item);
    only_ = item;
    is_full_ = true;
    limit_ = item.distance;
  }

  /// Ends the search, and gives the items nearest first.
  std::span<const Item> finish() {
    if (wanted_.k == 1) return {&only_, is_full_ ? 1U : 0U};
    std::ranges::sort_heap(items_, {}, &Item::distance);
    return items_;
  }

 private:
  [[gnu::noinline]] void add_to_heap(Item item) {
    if (is_full_) {
      std::ranges::pop_heap(items_, {}, &Item::distance);
      items_.back() = item;
    } else {
      items_.push_back(item);
    }
    std::ranges::push_heap(items_, {}, &Item::distance);
    is_full_ = items_.size() == wanted_.k;
    if (is_full_) limit_ = items_.front().distance;
  }

  Wanted wanted_;
  bool is_full_ = false;
  double limit_ = wanted_.max_distance;
  /// If one is wanted. Otherwise a heap, with the farthest on top.
  Item only_{};
  std::vector<Item> items_;
};

}  // namespace nearway
