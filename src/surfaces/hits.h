// What waves find, handed over in an order that threads cannot change.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <random>
#include <span>
#include <utility>
#include <vector>

#include "base/threads.h"
#include "geometry/box.h"
#include "search/site.h"

namespace nearway::surfaces {

/// A target that a wave has reached.
struct Hit {
  std::uint32_t target;
  double distance;
};

/// Is given the hits of each source in turn, on the calling thread.
using TakeHits = std::function<void(std::size_t source, std::span<const Hit> hits)>;

/// Calls `wave(source, hits)` on any thread, and `take` in order. A wave returns its steps. Only a
/// few milliseconds' hits wait at a time, or one wave's for each thread.
void send_in_order(std::size_t sources, auto wave, const TakeHits& take) {
  constexpr std::size_t kWorkAtOnce = std::size_t{1} << 18;
  std::vector<std::vector<Hit>> hits(sources);
  for (std::size_t taken = 0; taken < sources;) {
    std::atomic<std::size_t> next = taken;
    std::atomic<std::size_t> work = 0;
    parallel_for(std::min<std::size_t>(Threads::available(), sources - taken), 1, [&](std::size_t) {
      for (std::size_t i = 0; work < kWorkAtOnce && (i = next++) < sources;) {
        const std::size_t steps = wave(i, hits[i]);
        work += 1 + steps + hits[i].size();
      }
    });
    for (; taken < std::min<std::size_t>(next, sources); ++taken)
      take(taken, std::exchange(hits[taken], {}));
  }
}

/// The numbers below `count` in random rounds, each half as large as all those before it, and each
/// in order. That is a biased randomised insertion order (Amenta, Choi and Rote 2003): early rounds
/// are fair samples, and neighbours still share the caches.
inline std::vector<std::vector<std::size_t>> random_rounds(std::size_t count, std::size_t first) {
  std::vector<std::size_t> ends;
  for (std::size_t end = first; end < count; end += (end + 1) / 2) ends.push_back(end);
  std::vector<std::vector<std::size_t>> rounds(ends.size() + 1);
  std::mt19937_64 random;
  for (std::size_t i = 0; i < count; ++i)
    rounds[std::ranges::upper_bound(ends, random() % count) - ends.begin()].push_back(i);
  return rounds;
}

/// The k least of the items that each of many owners is offered. An item has a `distance`.
template <class Item>
class Shortlists {
 public:
  Shortlists(std::size_t owners, std::size_t k) : k_(k), items_(owners * k), sizes_(owners) {}

  void offer(std::size_t owner, Item item) {
    Item* list = &items_[owner * k_];
    std::size_t at = sizes_[owner];
    if (at < k_) {
      ++sizes_[owner];
    } else if (item.distance >= list[--at].distance) {
      return;
    }
    for (; at > 0 && list[at - 1].distance > item.distance; --at) list[at] = list[at - 1];
    list[at] = item;
  }

  /// Nearest first.
  std::span<const Item> operator[](std::size_t owner) const {
    return {&items_[owner * k_], sizes_[owner]};
  }

  /// The distance of an owner's kth item, or infinity if it has fewer.
  [[nodiscard]] double kth(std::size_t owner) const {
    return sizes_[owner] < k_ ? kInfinity : items_[(owner + 1) * k_ - 1].distance;
  }

 private:
  std::size_t k_;
  std::vector<Item> items_;
  std::vector<std::uint32_t> sizes_;
};

}  // namespace nearway::surfaces
