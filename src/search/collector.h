// The k best of the items that a search meets, in a bounded heap. One search serves the nearest,
// the k nearest and all within a distance, because only the collector differs.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include "base/check.h"
#include "nearway/index.h"

namespace nearway {

/// `Item` has a member `distance`. Of items that tie, the earlier ones are kept.
template <class Item>
class Collector {
 public:
  void start(Wanted wanted) {
    NEARWAY_ASSERT(wanted.k > 0);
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

  /// No item that is farther than this is wanted any more.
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
  /// So that a new collector allocates once for any usual k.
  static constexpr std::size_t kFirstRoom = 32;

  [[gnu::noinline]] void add_to_heap(Item item) {
    if (is_full_) {
      std::ranges::pop_heap(items_, {}, &Item::distance);
      items_.back() = item;
    } else {
      if (items_.empty()) items_.reserve(std::min(wanted_.k, kFirstRoom));
      items_.push_back(item);
    }
    std::ranges::push_heap(items_, {}, &Item::distance);
    is_full_ = items_.size() == wanted_.k;
    if (is_full_) limit_ = items_.front().distance;
  }

  Wanted wanted_;
  bool is_full_ = false;
  double limit_ = wanted_.max_distance;
  /// The best item, if `k` is 1.
  Item only_{};
  /// The best items if `k` is larger: a heap, with the farthest on top.
  std::vector<Item> items_;
};

}  // namespace nearway
