// Shortest paths from some sources, spreading as windows from door to door (continuous Dijkstra).
//
// A driver says in which order to spread, and hears of what is reached:
//
//   double key(const Door<Metric>&, const Window&)    lower goes first
//   double key(VertexId, double distance)
//   bool wants(double key)                            false stops the wave
//   bool skips(TriangleId)                            true keeps the wave out of it
//   void on_window(const Window&)                     it has entered its portal's triangle
//   void on_origin(TriangleId, const Origin&)         it sees all of that triangle
//   void on_label(VertexId, SourceId)
//   static constexpr bool kKeepsWindows
//
// A wave that is kept files its windows on their doors, where they cut each other. One that only
// passes needs no lists: it sends from each corner only what turns round it, and drops a window
// when a way round an end of its door is shorter.
//
// Any order is correct, since a window is only ever cut by a path that exists.
#pragma once

#include <algorithm>
#include <functional>
#include <vector>

#include "geometry/box.h"
#include "geometry/threads.h"
#include "wavefront/shadow.h"
#include "wavefront/window_list.h"

namespace nearway {

/// The shortest known path to a vertex.
struct Label {
  double distance = kInfinity;
  SourceId source = kNo<SourceId>;
  VertexId previous = kNo<VertexId>;  ///< Its last bend, if any.
};

template <class Metric, class Driver>
class Wave {
 public:
  /// One that only passes can start again, in time proportional to what it reached.
  void start(const Portals& portals, Driver& driver) {
    for (const VertexId vertex : used_vertices_) labels_[vertex] = {};
    used_vertices_.clear();
    clear_queue();
    portals_ = &portals;
    driver_ = &driver;
    if (Driver::kKeepsWindows) lists_.resize(portals.doors());
    labels_.resize(std::max(labels_.size(), portals.component().points.size()));
  }

  [[nodiscard]] const WindowList& list(DoorId id) const { return lists_[id]; }
  [[nodiscard]] WindowList& list(DoorId id) { return lists_[id]; }
  [[nodiscard]] const Label& label(VertexId vertex) const { return labels_[vertex]; }
  [[nodiscard]] Label& label(VertexId vertex) { return labels_[vertex]; }

  [[nodiscard]] Origin origin(VertexId vertex) const {
    return {portals_->point(vertex), labels_[vertex].distance, labels_[vertex].source, vertex};
  }

  [[nodiscard]] Door<Metric> door(DoorId id) const {
    const Portal& portal = (*portals_)[forward(id)];
    return {*portals_, id, {labels_[portal.left].distance, labels_[portal.right].distance}};
  }

  void add_source(Place place, SourceId source) {
    source_ = place.point;
    portals_->for_each_home(place, [&](TriangleId home) {
      shine(home, {place.point, 0, source}, {});
    });
  }

  /// Offers a path to a vertex that the origin sees.
  void relax(VertexId vertex, const Origin& origin) {
    const double distance = origin.offset + Metric::distance(origin.point, portals_->point(vertex));
    Label& known = labels_[vertex];
    // A path that is shorter only by rounding would send the same wave out again.
    if (distance >= known.distance * (1 - 0x1p-50)) return;
    if (known.distance == kInfinity && !Driver::kKeepsWindows) used_vertices_.push_back(vertex);
    known = {distance, origin.source, origin.vertex};
    driver_->on_label(vertex, origin.source);
    if (portals_->is_reflex(vertex)) push({driver_->key(vertex, distance), raw(vertex), distance});
  }

  /// Lights the whole of a way out of a triangle, from an origin in it.
  template <class Take>
  void light(PortalId exit, const Origin& origin, Take take) const {
    const Point left = portals_->point((*portals_)[exit].left);
    const Point right = portals_->point((*portals_)[exit].right);
    if (orientation(origin.point, right, left) > 0) take(exit, origin, left, right);
  }

  /// Calls `take(exit, origin, left, right)` for each part of a window that leaves its triangle.
  /// A cone of no width is dropped: the vertex that it grazes carries its one ray on.
  template <class Take>
  void cross(const Window& window, Take take) const {
    const Portal& portal = (*portals_)[window.portal];
    const Point ahead = portals_->point(portal.ahead);
    const bool passes_left = window.is_left_of(window.left, ahead);
    const bool passes_right = window.is_left_of(ahead, window.right);
    if (passes_left && portal.left_exit != kNo<PortalId>) {
      take(portal.left_exit, window.origin, window.left, passes_right ? ahead : window.right);
    }
    if (passes_right && portal.right_exit != kNo<PortalId>) {
      take(portal.right_exit, window.origin, passes_left ? ahead : window.left, window.right);
    }
  }

  void enqueue(const Door<Metric>& door, const Window& window) {
    if (!door.is_outflanked(window)) push(window, driver_->key(door, window));
  }

  /// Spreads until there is nothing left that the driver wants.
  void run() {
    while (!queue_.empty() && driver_->wants(queue_.front().key)) {
      if (Driver::kKeepsWindows && queue_.size() >= kSmallestRound * kRoundsInQueue) {
        run_round(std::min(queue_.size() / kRoundsInQueue, kLargestRound));
      } else if (const Window* window = pop()) {
        enter(*window);
      }
    }
    if (Driver::kKeepsWindows && waiting_.size() > kSmallQueue) {
      clear_queue();
      queue_.shrink_to_fit();
      waiting_.shrink_to_fit();
      free_slots_.shrink_to_fit();
      shares_ = std::vector<Share>();
    }
  }

 private:
  static constexpr double kWindow = -1;
  static constexpr std::size_t kSmallQueue = 4096;
  /// A round is out of order within itself, which wastes little while it is a small part of the
  /// queue.
  static constexpr std::size_t kRoundsInQueue = 16;
  static constexpr std::size_t kSmallestRound = 16;
  static constexpr std::size_t kLargestRound = 2048;
  static constexpr std::size_t kShareSize = 24;

  /// A waiting window, or a vertex with the distance that it had.
  struct Event {
    double key;
    std::uint32_t index;
    double distance;
  };

  /// One thread's part of a round: what entered some doors, and what goes on from there.
  struct alignas(64) Share {
    std::vector<Window> arrivals;
    std::vector<Window> fresh;
    std::vector<std::pair<Window, double>> onward;  ///< With their keys.
  };

  void clear_queue() {
    queue_.clear();
    waiting_.clear();
    free_slots_.clear();
  }

  void push(const Event& event) {
    queue_.push_back(event);
    std::ranges::push_heap(queue_, std::greater(), &Event::key);
  }

  void push(const Window& window, double key) {
    if (!driver_->wants(key)) return;
    if (free_slots_.empty()) {
      free_slots_.push_back(waiting_.size());
      waiting_.emplace_back();
    }
    waiting_[free_slots_.back()] = window;
    push({key, free_slots_.back(), kWindow});
    free_slots_.pop_back();
  }

  /// Takes the first event. A vertex is dealt with, and a window is valid until the next `push`.
  const Window* pop() {
    std::ranges::pop_heap(queue_, std::greater(), &Event::key);
    const Event event = queue_.back();
    queue_.pop_back();
    if (event.distance == kWindow) {
      free_slots_.push_back(event.index);
      return &waiting_[event.index];
    }
    if (const VertexId vertex{event.index}; event.distance == labels_[vertex].distance) {
      turn_at(vertex);
    }
    return nullptr;
  }

  /// Takes many events at once, so that threads can file their windows, each on doors of its own.
  /// The rounds are the same on any number of threads.
  void run_round(std::size_t events) {
    const std::size_t count = chunk_count(events, kShareSize);
    shares_.resize(std::max(shares_.size(), count));
    for (std::size_t i = 0; i < events; ++i) {
      if (const Window* window = pop())
        shares_[raw(door_of(window->portal)) % count].arrivals.push_back(*window);
    }
    share(count, 1, [&](std::size_t i) { file(shares_[i]); });
    for (Share& done : std::span(shares_).first(count)) {
      for (const Window& piece : done.fresh) arrive(piece);
      for (const auto& [window, key] : done.onward) push(window, key);
    }
  }

  /// Changes nothing but the share and the lists of its doors.
  void file(Share& own) {
    own.fresh.clear();
    own.onward.clear();
    for (const Window& window : own.arrivals) {
      const DoorId id = door_of(window.portal);
      door(id).insert(lists_[id], window, own.fresh);
    }
    own.arrivals.clear();
    for (const Window& piece : own.fresh) {
      cross(piece, [&](PortalId exit, const Origin& origin, Point left, Point right) {
        const Door<Metric> crossed = door(door_of(exit));
        const Window window = crossed.window(exit, origin, left, right);
        if (!crossed.is_outflanked(window))
          own.onward.emplace_back(window, driver_->key(crossed, window));
      });
    }
  }

  void arrive(const Window& piece) {
    driver_->on_window(piece);
    const VertexId ahead = (*portals_)[piece.portal].ahead;
    if (piece.shines_on(portals_->point(ahead))) relax(ahead, piece.origin);
  }

  auto enqueuer() {
    return [this](PortalId exit, const Origin& origin, Point left, Point right) {
      if (driver_->skips((*portals_)[exit].triangle)) return;
      const Door<Metric> crossed = door(door_of(exit));
      enqueue(crossed, crossed.window(exit, origin, left, right));
    };
  }

  void turn_at(VertexId vertex) {
    Shadow shadow;
    if (!Driver::kKeepsWindows) {
      const VertexId previous = labels_[vertex].previous;
      shadow = Shadow(*portals_, previous == kNo<VertexId> ? source_ : portals_->point(previous),
                      vertex);
    }
    portals_->for_each_at(vertex, [&](TriangleId id) { shine(id, origin(vertex), shadow); });
  }

  void shine(TriangleId triangle, const Origin& origin, const Shadow& shadow) {
    if (driver_->skips(triangle)) return;
    driver_->on_origin(triangle, origin);
    for (const VertexId vertex : portals_->component().triangles[triangle].vertices)
      relax(vertex, origin);
    for (const PortalId exit : portals_->exits(triangle)) {
      if (exit == kNo<PortalId>) continue;
      light(exit, origin,
            [&](PortalId /*exit*/, const Origin& /*origin*/, Point left, Point right) {
              if (shadow.clip(left, right)) enqueuer()(exit, origin, left, right);
            });
    }
  }

  /// The window is not read once others are enqueued, which may move it.
  void enter(const Window& window) {
    const DoorId id = door_of(window.portal);
    fresh_.clear();
    if (Driver::kKeepsWindows) {
      door(id).insert(lists_[id], window, fresh_);
    } else if (!door(id).is_outflanked(window)) {
      fresh_.push_back(window);
    }
    for (const Window& piece : fresh_) {
      arrive(piece);
      cross(piece, enqueuer());
    }
  }

  const Portals* portals_ = nullptr;
  Driver* driver_ = nullptr;
  IdVector<DoorId, WindowList> lists_;
  IdVector<VertexId, Label> labels_;
  std::vector<Event> queue_;
  std::vector<Window> waiting_;
  std::vector<std::uint32_t> free_slots_;
  std::vector<Window> fresh_;
  std::vector<Share> shares_;
  Point source_;  ///< The last one added.
  std::vector<VertexId> used_vertices_;
};

}  // namespace nearway
