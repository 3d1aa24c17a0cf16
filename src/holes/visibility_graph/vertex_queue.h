// Core vertices by their keys, the least first. A key can be lowered, so no vertex is in it twice.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "holes/visibility_graph/visibility_graph.h"

namespace nearway {

/// An indexed 4-ary heap.
class VertexQueue {
 public:
  void start(std::size_t vertices) {
    for (const Entry& entry : heap_) positions_[entry.id] = kAbsent;
    heap_.clear();
    positions_.resize(std::max(positions_.size(), vertices), kAbsent);
  }

  [[nodiscard]] bool empty() const { return heap_.empty(); }
  [[nodiscard]] CoreId first() const { return heap_[0].id; }
  [[nodiscard]] double least() const { return heap_[0].key; }

  /// Adds a vertex, or lowers its key.
  void set(CoreId id, double key) {
    std::uint32_t at = positions_[id];
    if (at == kAbsent) {
      at = heap_.size();
      heap_.push_back({key, id});
    }
    NEARWAY_ASSERT(key <= heap_[at].key);
    for (; at > 0 && key < heap_[(at - 1) / 4].key; at = (at - 1) / 4) put(at, heap_[(at - 1) / 4]);
    put(at, {key, id});
  }

  CoreId pop() {
    const CoreId first = heap_[0].id;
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
    CoreId id;
  };

  void put(std::uint32_t at, Entry entry) {
    heap_[at] = entry;
    positions_[entry.id] = at;
  }

  std::vector<Entry> heap_;
  IdVector<CoreId, std::uint32_t> positions_;
};

}  // namespace nearway
