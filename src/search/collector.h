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
  void restart() { items_.clear(); }

  [[nodiscard]] Wanted wanted() const { return wanted_; }
  [[nodiscard]] bool is_full() const { return items_.size() == wanted_.k; }

  /// Nothing farther than this is wanted any more.
  [[nodiscard]] double limit() const {
    return is_full() ? items_.front().distance : wanted_.max_distance;
  }

  [[nodiscard]] bool wants(double distance) const {
    return is_full() ? distance < items_.front().distance : distance <= wanted_.max_distance;
  }

  void offer(const Item& item) {
    if (!wants(item.distance)) return;
    if (is_full()) {
      std::ranges::pop_heap(items_, {}, &Item::distance);
      items_.back() = item;
    } else {
      items_.push_back(item);
    }
    std::ranges::push_heap(items_, {}, &Item::distance);
  }

  /// Ends the search, and gives the items nearest first.
  std::span<const Item> finish() {
    std::ranges::sort_heap(items_, {}, &Item::distance);
    return items_;
  }

 private:
  Wanted wanted_;
  /// A heap with the farthest on top.
  std::vector<Item> items_;
};

}  // namespace nearway
