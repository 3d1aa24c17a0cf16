#pragma once

#include <cstdint>
#include <vector>

#include "base/thread_own.h"
#include "geometry/box.h"
#include "holes/outward/beam.h"

namespace nearway {

/// A path that is shorter only by rounding would send the same beams out again.
inline bool is_shorter(double length, double known) { return length < known * (1 - 0x1p-50); }

/// What a search outward knows. Each thread has one, whose space is kept from search to search.
template <class Metric>
class Frontier {
 public:
  struct Label {
    double distance = kInfinity;
    double remaining = -1;  ///< Until it is asked for.
    std::uint32_t lamp = 0;
    std::uint32_t search = 0;
  };

  /// A beam, as it enters a triangle.
  struct Pending {
    Point left;
    Point right;
    HalfEdgeId entry;
    std::uint32_t lamp;
  };

  /// A corner, or a beam that waits.
  struct Event {
    double key;
    std::uint32_t index;  ///< Of the vertex, or in `waiting`.
    std::uint32_t lamp;   ///< That lit the vertex. None for a beam.
  };
  static constexpr std::uint32_t kNoLamp = ~std::uint32_t{0};

  static Frontier& of_this_thread() {
    thread_local auto& frontier = thread_own<Frontier>();
    return frontier;
  }

  void start(std::size_t vertices) {
    if (++search_ == 0) {
      labels_.clear();
      ++search_;
    }
    if (labels_.size() < vertices) labels_.resize(vertices);
    lamps.clear();
    waiting.clear();
    free_slots.clear();
    stack.clear();
    queue.clear();
    steps = 0;
  }

  Label& label(VertexId vertex) {
    Label& label = labels_[vertex];
    if (label.search != search_) label = {.search = search_};
    return label;
  }

  /// Of the shortest path that was found, or infinite.
  [[nodiscard]] double distance(VertexId vertex) const {
    return labels_[vertex].search == search_ ? labels_[vertex].distance : kInfinity;
  }

  /// The last bend before a vertex that was reached, if there is one.
  [[nodiscard]] VertexId previous(VertexId vertex) const {
    return lamps[labels_[vertex].lamp].vertex;
  }

  std::vector<Lamp<Metric>> lamps;
  std::vector<Pending> waiting;
  std::vector<std::uint32_t> free_slots;  ///< In `waiting`.
  std::vector<Pending> stack;
  std::vector<Event> queue;
  /// Triangles entered: a measure of the work.
  std::size_t steps = 0;

 private:
  IdVector<VertexId, Label> labels_;
  std::uint32_t search_ = 0;
};

}  // namespace nearway
