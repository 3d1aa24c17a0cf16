// Shortest paths from some sources, spreading as windows from edge to edge: the continuous Dijkstra
// of Mitchell, Mount and Papadimitriou (1987). The windows stay on their edges, where they cut each
// other. A listener hears of what happens:
//
//   void on_window(const Window&)       the window has entered its half-edge's triangle
//   void on_label(VertexId, SourceId)   the source now has the shortest path to the vertex
//
// Any order is correct, since a window is only ever cut by a path that exists.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "base/stop.h"
#include "base/threads.h"
#include "geometry/box.h"
#include "holes/core/event_queue.h"
#include "holes/dynamic_map/window_edge.h"
#include "holes/policy.h"

namespace nearway {

/// The shortest known path to a vertex.
struct VertexLabel {
  double distance = kInfinity;
  SourceId source = kNo<SourceId>;
};

template <class Metric, class Listener>
class Wavefront {
 public:
  /// All must outlive the wavefront.
  Wavefront(const MeasuredMesh<Metric>& mesh, const Policy& policy, Listener& listener)
      : mesh_(&mesh),
        policy_(&policy),
        listener_(&listener),
        lists_(mesh.edges()),
        labels_(mesh.vertices()) {}

  [[nodiscard]] const IdVector<EdgeId, WindowList>& lists() const { return lists_; }
  [[nodiscard]] const WindowList& list(EdgeId id) const { return lists_[id]; }
  [[nodiscard]] WindowList& list(EdgeId id) { return lists_[id]; }
  [[nodiscard]] const VertexLabel& label(VertexId vertex) const { return labels_[vertex]; }
  [[nodiscard]] VertexLabel& label(VertexId vertex) { return labels_[vertex]; }

  [[nodiscard]] Root root(VertexId vertex) const {
    return {{mesh_->point(vertex), labels_[vertex].distance}, labels_[vertex].source, vertex};
  }

  [[nodiscard]] WindowEdge<Metric> edge(EdgeId id) const {
    const HalfEdge& half_edge = (*mesh_)[forward(id)];
    return {*mesh_, id, {labels_[half_edge.left].distance, labels_[half_edge.right].distance}};
  }

  void add_source(Place place, SourceId source) {
    ranks_.resize(std::max<std::size_t>(ranks_.size(), raw(source) + 1));
    ranks_[source] = mesh_->pocket(place.triangle).rank;
    mesh_->for_each_home(place, [&](TriangleId home) { expand(home, {{place.point}, source}); });
  }

  /// Offers a path to a vertex that the root sees.
  void relax(VertexId vertex, const Root& root) {
    const double distance = distance_via<Metric>(root, mesh_->point(vertex));
    VertexLabel& known = labels_[vertex];
    if (!is_shorter(distance, known.distance)) return;
    known = {distance, root.source};
    listener_->on_label(vertex, root.source);
    if (mesh_->is_reflex(vertex)) queue_.push_corner(distance, vertex);
  }

  /// Calls `take`, as `cross` does, for the whole of a way out of the triangle that a root is in.
  void send_through(HalfEdgeId exit, const Root& root, auto take) const {
    if (faces<Metric>(*mesh_, root.point, exit))
      take(exit, root, mesh_->point((*mesh_)[exit].left), mesh_->point((*mesh_)[exit].right));
  }

  /// Calls `take(exit, root, left, right)` for each part of a window that leaves its triangle.
  /// A cone of no width is dropped: the vertex that it grazes carries its one ray on.
  void cross(const Window& window, auto take) const {
    const HalfEdge& half_edge = (*mesh_)[window.half_edge];
    if (ends_in<Metric>(*mesh_, window.root.point, half_edge)) return;
    const Point ahead = mesh_->point(half_edge.ahead);
    const bool passes_left = is_left_of<Metric>(window.root, window.left, ahead);
    const bool passes_right = is_left_of<Metric>(window.root, ahead, window.right);
    if (passes_left && half_edge.left_exit != kNo<HalfEdgeId>) {
      take(half_edge.left_exit, window.root, window.left, passes_right ? ahead : window.right);
    }
    if (passes_right && half_edge.right_exit != kNo<HalfEdgeId>) {
      take(half_edge.right_exit, window.root, passes_left ? ahead : window.left, window.right);
    }
  }

  void enqueue(const WindowEdge<Metric>& edge, const Window& window) {
    if (may_win(edge, window)) queue_.push_cone(WindowEdge<Metric>::nearest(window), window);
  }

  /// It may stop once all that waits is farther than `distance`.
  void run(double distance = kInfinity) {
    while (!queue_.empty() && queue_.least_key() <= distance)
      run_round(policy_->wave_round(queue_.size()));
    if (!queue_.empty() || queue_.slots() <= kMostKeptSlots) return;
    queue_ = {};
    shares_ = std::vector<Share>();
  }

  /// For a wavefront that has been run to its end.
  void check() const {
    NEARWAY_CHECK(queue_.empty());
    for (EdgeId id{0}; raw(id) < lists_.size(); id = EdgeId{raw(id) + 1}) {
      const HalfEdge& ends = (*mesh_)[forward(id)];
      const double gap = std::abs(labels_[ends.left].distance - labels_[ends.right].distance);
      NEARWAY_CHECK(gap <= mesh_->length(id) + mesh_->margin(labels_[ends.left].distance + gap));
      lists_[id].check();
      lists_[id].for_each([&](const Window& window) {
        NEARWAY_CHECK(edge_of(window.half_edge) == id && window.extent.from <= window.extent.to);
        NEARWAY_CHECK(faces<Metric>(*mesh_, window.root.point, window.half_edge));
        NEARWAY_CHECK(is_left_of<Metric>(window.root, window.left, window.right));
      });
    }
  }

 private:
  /// A larger queue is freed once it is empty, since updates need far less than a new map.
  static constexpr std::size_t kMostKeptSlots = 4096;
  static constexpr std::size_t kShareSize = 24;

  /// One thread's part of a round: the windows that enter some edges, and what goes on from there.
  struct alignas(64) Share {
    std::vector<Window> arrivals;
    typename WindowEdge<Metric>::Scratch scratch;
    std::vector<std::pair<Window, double>> onward;  ///< With their keys.
  };

  /// No shortest path leaves a pocket that it has gone into. Lengths alone would not show that
  /// where the pocket is a sliver, as beside a straight shore with many vertices.
  [[nodiscard]] bool may_win(const WindowEdge<Metric>& edge, const Window& window) const {
    const HalfEdge& back = (*mesh_)[reverse(window.half_edge)];
    return (!back.is_inward || mesh_->pocket(back.triangle).holds(ranks_[window.root.source])) &&
           !edge.is_dominated(window);
  }

  /// Takes some events at once, so that threads can file their windows, each on edges of its own.
  /// The rounds are the same on any number of threads.
  void run_round(std::size_t events) {
    stop_point(8 * events);
    const std::size_t count = chunk_count(events, kShareSize);
    if (shares_.size() < count) shares_.resize(count);
    for (std::size_t i = 0; i < events; ++i) {
      const auto event = queue_.pop();
      if (event.is_cone()) {
        const Window& window = queue_.cone(event);
        shares_[raw(edge_of(window.half_edge)) % count].arrivals.push_back(window);
      } else if (const VertexId corner = event.corner(); event.key == labels_[corner].distance) {
        mesh_->for_each_at(corner, [&](TriangleId id) { expand(id, root(corner)); });
      }
    }
    parallel_for(count, 1, [&](std::size_t i) { file(shares_[i]); });
    for (Share& done : std::span(shares_).first(count)) {
      for (const Window& piece : done.scratch.fresh) {
        listener_->on_window(piece);
        const VertexId ahead = (*mesh_)[piece.half_edge].ahead;
        if (holds<Metric>(piece, mesh_->point(ahead))) relax(ahead, piece.root);
      }
      for (const auto& [window, key] : done.onward) queue_.push_cone(key, window);
    }
  }

  /// Changes nothing but the share and the lists of its edges.
  void file(Share& own) {
    own.scratch.fresh.clear();
    own.onward.clear();
    for (const Window& window : own.arrivals) {
      const EdgeId id = edge_of(window.half_edge);
      edge(id).insert(lists_[id], window, own.scratch);
      lists_[id].plant_tree_beyond(policy_->most_listed_windows());
    }
    own.arrivals.clear();
    for (const Window& piece : own.scratch.fresh) {
      cross(piece, [&](HalfEdgeId exit, const Root& root, Point left, Point right) {
        const WindowEdge<Metric> crossed = edge(edge_of(exit));
        const Window window = crossed.window(exit, root, left, right);
        if (may_win(crossed, window))
          own.onward.emplace_back(window, WindowEdge<Metric>::nearest(window));
      });
    }
  }

  /// Sends windows from a root out of a triangle that holds it.
  void expand(TriangleId triangle, const Root& from) {
    for (const VertexId vertex : mesh_->vertices_of(triangle)) relax(vertex, from);
    for (const HalfEdgeId way : mesh_->exits(triangle)) {
      if (way == kNo<HalfEdgeId>) continue;
      send_through(way, from, [&](HalfEdgeId exit, const Root& root, Point left, Point right) {
        const WindowEdge<Metric> crossed = edge(edge_of(exit));
        enqueue(crossed, crossed.window(exit, root, left, right));
      });
    }
  }

  const MeasuredMesh<Metric>* mesh_;
  const Policy* policy_;
  Listener* listener_;
  IdVector<EdgeId, WindowList> lists_;
  IdVector<VertexId, VertexLabel> labels_;
  IdVector<SourceId, std::uint32_t> ranks_;  ///< Those of the sources' triangles.
  EventQueue<Window> queue_;
  std::vector<Share> shares_;
};

}  // namespace nearway
