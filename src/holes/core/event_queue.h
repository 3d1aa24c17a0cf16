// What a propagator has yet to do, by the least key first: corners to turn at, and waiting cones.
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <vector>

#include "base/check.h"
#include "base/ids.h"

namespace nearway {

/// The heap holds only small events. The cones, of type `Waiting`, lie beside it.
template <class Waiting>
class EventQueue {
 public:
  struct Event {
    double key;
    std::uint32_t index;  ///< The corner's vertex, or the cone's slot.
    std::uint32_t stamp;  ///< Lets the propagator tell if a shorter path has reached the corner.

    [[nodiscard]] bool is_cone() const { return stamp == kCone; }
    [[nodiscard]] VertexId corner() const { return VertexId{index}; }
  };

  [[nodiscard]] bool empty() const { return heap_.empty(); }
  [[nodiscard]] std::size_t size() const { return heap_.size(); }
  [[nodiscard]] double least_key() const { return heap_.front().key; }
  /// The most cones that have waited at once.
  [[nodiscard]] std::size_t slots() const { return waiting_.size(); }

  void push_corner(double key, VertexId corner, std::uint32_t stamp = 0) {
    NEARWAY_ASSERT(stamp != kCone);
    push({key, raw(corner), stamp});
  }

  void push_cone(double key, const Waiting& cone) {
    if (free_slots_.empty()) {
      free_slots_.push_back(waiting_.size());
      waiting_.emplace_back();
    }
    waiting_[free_slots_.back()] = cone;
    push({key, free_slots_.back(), kCone});
    free_slots_.pop_back();
  }

  Event pop() {
    NEARWAY_ASSERT(!empty());
    std::ranges::pop_heap(heap_, std::greater(), &Event::key);
    const Event event = heap_.back();
    heap_.pop_back();
    if (event.is_cone()) free_slots_.push_back(event.index);
    return event;
  }

  /// The cone of an event that has just been popped. Valid until the next `push_cone`.
  [[nodiscard]] const Waiting& cone(const Event& event) const { return waiting_[event.index]; }

  void clear() {
    heap_.clear();
    waiting_.clear();
    free_slots_.clear();
  }

 private:
  static constexpr std::uint32_t kCone = ~std::uint32_t{0};

  void push(const Event& event) {
    NEARWAY_ASSERT(event.key == event.key);
    heap_.push_back(event);
    std::ranges::push_heap(heap_, std::greater(), &Event::key);
  }

  std::vector<Event> heap_;
  std::vector<Waiting> waiting_;
  std::vector<std::uint32_t> free_slots_;
};

}  // namespace nearway
