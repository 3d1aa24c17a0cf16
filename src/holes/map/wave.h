// Shortest paths from some sources, spreading as windows from edge to edge (continuous Dijkstra).
// The windows are kept on their edges, where they cut each other. A listener hears of them:
//
//   void on_window(const Window&)        it has entered its half-edge's triangle
//   void on_label(VertexId, SourceId)
//
// Any order is correct, since a window is only ever cut by a path that exists.
#pragma once

#include <algorithm>
#include <functional>
#include <vector>

#include "base/threads.h"
#include "geometry/box.h"
#include "holes/map/edge.h"
#include "holes/rays.h"

namespace nearway {

/// The shortest known path to a vertex.
struct Label {
  double distance = kInfinity;
  SourceId source = kNo<SourceId>;
};

template <class Metric, class Listener>
class Wave {
 public:
  /// Both must outlive the wave.
  Wave(const HalfEdges& mesh, Listener& listener)
      : mesh_(&mesh),
        listener_(&listener),
        lists_(mesh.edges()),
        labels_(mesh.component().points.size()) {}

  [[nodiscard]] const IdVector<EdgeId, WindowList>& lists() const { return lists_; }
  [[nodiscard]] const WindowList& list(EdgeId id) const { return lists_[id]; }
  [[nodiscard]] WindowList& list(EdgeId id) { return lists_[id]; }
  [[nodiscard]] const Label& label(VertexId vertex) const { return labels_[vertex]; }
  [[nodiscard]] Label& label(VertexId vertex) { return labels_[vertex]; }

  [[nodiscard]] WaveAnchor anchor(VertexId vertex) const {
    return {{mesh_->point(vertex), labels_[vertex].distance}, labels_[vertex].source, vertex};
  }

  [[nodiscard]] Edge<Metric> edge(EdgeId id) const {
    const HalfEdge& half_edge = (*mesh_)[forward(id)];
    return {*mesh_, id, {labels_[half_edge.left].distance, labels_[half_edge.right].distance}};
  }

  void add_source(Place place, SourceId source) {
    mesh_->for_each_home(place, [&](TriangleId home) { shine(home, {{place.point}, source}); });
  }

  /// Offers a path to a vertex that the anchor sees.
  void relax(VertexId vertex, const WaveAnchor& anchor) {
    const double distance = distance_via<Metric>(anchor, mesh_->point(vertex));
    Label& known = labels_[vertex];
    // A path that is shorter only by rounding would send the same wave out again.
    if (distance >= known.distance * (1 - 0x1p-50)) return;
    known = {distance, anchor.source};
    listener_->on_label(vertex, anchor.source);
    if (mesh_->is_reflex(vertex)) push({distance, raw(vertex), distance});
  }

  /// Lights the whole of a way out of a triangle, from an anchor in it.
  template <class Take>
  void light(HalfEdgeId exit, const WaveAnchor& anchor, Take take) const {
    if (faces<Metric>(*mesh_, anchor.point, exit))
      take(exit, anchor, mesh_->point((*mesh_)[exit].left), mesh_->point((*mesh_)[exit].right));
  }

  /// Calls `take(exit, anchor, left, right)` for each part of a window that leaves its triangle.
  /// A cone of no width is dropped: the vertex that it grazes carries its one ray on.
  template <class Take>
  void cross(const Window& window, Take take) const {
    const HalfEdge& half_edge = (*mesh_)[window.half_edge];
    if (ends_in<Metric>(*mesh_, window.anchor.point, half_edge)) return;
    const Point ahead = mesh_->point(half_edge.ahead);
    const bool passes_left = is_left_of<Metric>(window, window.left, ahead);
    const bool passes_right = is_left_of<Metric>(window, ahead, window.right);
    if (passes_left && half_edge.left_exit != kNo<HalfEdgeId>) {
      take(half_edge.left_exit, window.anchor, window.left, passes_right ? ahead : window.right);
    }
    if (passes_right && half_edge.right_exit != kNo<HalfEdgeId>) {
      take(half_edge.right_exit, window.anchor, passes_left ? ahead : window.left, window.right);
    }
  }

  void enqueue(const Edge<Metric>& edge, const Window& window) {
    if (!edge.is_outflanked(window)) push(window, Edge<Metric>::nearest(window));
  }

  /// It may stop once all that waits is farther than `distance`.
  void run(double distance = kInfinity) {
    while (!queue_.empty() && queue_.front().key <= distance) {
      if (queue_.size() >= kSmallestRound * kRoundsInQueue) {
        run_round(std::min(queue_.size() / kRoundsInQueue, kLargestRound));
      } else if (const Window* window = pop()) {
        enter(*window);
      }
    }
    if (queue_.empty() && waiting_.size() > kSmallQueue) {
      waiting_.clear();
      free_slots_.clear();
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

  /// One thread's part of a round: what entered some edges, and what goes on from there.
  struct alignas(64) Share {
    std::vector<Window> arrivals;
    std::vector<Window> fresh;
    std::vector<std::pair<Window, double>> onward;  ///< With their keys.
  };

  void push(const Event& event) {
    queue_.push_back(event);
    std::ranges::push_heap(queue_, std::greater(), &Event::key);
  }

  void push(const Window& window, double key) {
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

  /// Takes many events at once, so that threads can file their windows, each on edges of its own.
  /// The rounds are the same on any number of threads.
  void run_round(std::size_t events) {
    const std::size_t count = chunk_count(events, kShareSize);
    shares_.resize(std::max(shares_.size(), count));
    for (std::size_t i = 0; i < events; ++i) {
      if (const Window* window = pop())
        shares_[raw(edge_of(window->half_edge)) % count].arrivals.push_back(*window);
    }
    parallel_for(count, 1, [&](std::size_t i) { file(shares_[i]); });
    for (Share& done : std::span(shares_).first(count)) {
      for (const Window& piece : done.fresh) arrive(piece);
      for (const auto& [window, key] : done.onward) push(window, key);
    }
  }

  /// Changes nothing but the share and the lists of its edges.
  void file(Share& own) {
    own.fresh.clear();
    own.onward.clear();
    for (const Window& window : own.arrivals) {
      const EdgeId id = edge_of(window.half_edge);
      edge(id).insert(lists_[id], window, own.fresh);
    }
    own.arrivals.clear();
    for (const Window& piece : own.fresh) {
      cross(piece, [&](HalfEdgeId exit, const WaveAnchor& anchor, Point left, Point right) {
        const Edge<Metric> crossed = edge(edge_of(exit));
        const Window window = crossed.window(exit, anchor, left, right);
        if (!crossed.is_outflanked(window))
          own.onward.emplace_back(window, Edge<Metric>::nearest(window));
      });
    }
  }

  void arrive(const Window& piece) {
    listener_->on_window(piece);
    const VertexId ahead = (*mesh_)[piece.half_edge].ahead;
    if (shines_on<Metric>(piece, mesh_->point(ahead))) relax(ahead, piece.anchor);
  }

  auto enqueuer() {
    return [this](HalfEdgeId exit, const WaveAnchor& anchor, Point left, Point right) {
      const Edge<Metric> crossed = edge(edge_of(exit));
      enqueue(crossed, crossed.window(exit, anchor, left, right));
    };
  }

  void turn_at(VertexId vertex) {
    mesh_->for_each_at(vertex, [&](TriangleId id) { shine(id, anchor(vertex)); });
  }

  void shine(TriangleId triangle, const WaveAnchor& anchor) {
    for (const VertexId vertex : mesh_->component().triangles[triangle].vertices)
      relax(vertex, anchor);
    for (const HalfEdgeId exit : mesh_->exits(triangle)) {
      if (exit != kNo<HalfEdgeId>) light(exit, anchor, enqueuer());
    }
  }

  /// The window is not read once others are enqueued, which may move it.
  void enter(const Window& window) {
    const EdgeId id = edge_of(window.half_edge);
    fresh_.clear();
    edge(id).insert(lists_[id], window, fresh_);
    for (const Window& piece : fresh_) {
      arrive(piece);
      cross(piece, enqueuer());
    }
  }

  const HalfEdges* mesh_;
  Listener* listener_;
  IdVector<EdgeId, WindowList> lists_;
  IdVector<VertexId, Label> labels_;
  std::vector<Event> queue_;
  std::vector<Window> waiting_;
  std::vector<std::uint32_t> free_slots_;
  std::vector<Window> fresh_;
  std::vector<Share> shares_;
};

}  // namespace nearway
