// Hubs by their keys, the least first. A hub is in it at most once, since its key can be lowered.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "holes/shared/tangents.h"

namespace nearway {

/// A heap in which each entry has four below it.
class HubQueue {
 public:
  void start(std::size_t hubs) {
    for (const Entry& entry : heap_) positions_[entry.hub] = kAbsent;
    heap_.clear();
    positions_.resize(std::max(positions_.size(), hubs), kAbsent);
  }

  [[nodiscard]] bool empty() const { return heap_.empty(); }
  [[nodiscard]] HubId first() const { return heap_[0].hub; }
  [[nodiscard]] double least() const { return heap_[0].key; }

  /// The key must be no greater than any that it has.
  void set(HubId hub, double key) {
    std::uint32_t at = positions_[hub];
    if (at == kAbsent) {
      at = heap_.size();
      heap_.push_back({key, hub});
    }
    for (; at > 0 && key < heap_[(at - 1) / 4].key; at = (at - 1) / 4) put(at, heap_[(at - 1) / 4]);
    put(at, {key, hub});
  }

  HubId pop() {
    const HubId first = heap_[0].hub;
    const Entry last = heap_.back();
    heap_.pop_back();
    positions_[first] = kAbsent;
    if (heap_.empty()) return first;
    const auto size = static_cast<std::uint32_t>(heap_.size());
    // With no branches: the last entry stands in for those that are missing.
    const auto lesser = [&](std::uint32_t a, std::uint32_t b) {
      return a + (b - a) * (heap_[b].key < heap_[a].key ? 1 : 0);
    };
    const auto pair_at = [&](std::uint32_t a) {
      return lesser(std::min(a, size - 1), std::min(a + 1, size - 1));
    };
    std::uint32_t at = 0;
    while (4 * at + 1 < size) {
      const std::uint32_t below = lesser(pair_at(4 * at + 1), pair_at(4 * at + 3));
      if (heap_[below].key >= last.key) break;
      put(at, heap_[below]);
      at = below;
    }
    put(at, last);
    return first;
  }

 private:
  static constexpr std::uint32_t kAbsent = ~std::uint32_t{0};

  struct Entry {
    double key;
    HubId hub;
  };

  void put(std::uint32_t at, Entry entry) {
    heap_[at] = entry;
    positions_[entry.hub] = at;
  }

  std::vector<Entry> heap_;
  IdVector<HubId, std::uint32_t> positions_;
};

}  // namespace nearway
