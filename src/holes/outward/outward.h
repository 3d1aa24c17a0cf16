// A search outward, in a component with holes: beams spread from triangle to triangle, and each
// corner that they reach sends on what turns round it. Nothing is kept on the edges.
//
// Its cost grows with the area that it covers, so it is steered by lower bounds on what remains of
// the way (A*). Any order is correct, since a beam is dropped only for a path that exists.
#pragma once

#include <algorithm>
#include <functional>
#include <span>
#include <vector>

#include "base/work.h"
#include "holes/outward/frontier.h"
#include "holes/outward/shadow.h"
#include "holes/rays.h"

namespace nearway {

inline constexpr std::size_t kNoLimit = ~std::size_t{0};

/// What a search looks for. A goal also has these, and hides what else it knows better:
///
///   double limit()                       no longer path is wanted
///   bool may_lie_in(TriangleId mouth)    false keeps the search out of that pocket
///   void visit(TriangleId, const Beam&)
template <class Metric>
struct Goal {
  /// No wanted site is nearer to the vertex than this.
  static bool knows_remaining() { return false; }
  static double remaining(VertexId /*vertex*/) { return 0; }

  /// If there are any, they hold all the wanted sites.
  static std::span<const Ball<Metric>> balls() { return {}; }

  /// False keeps the search out of a triangle, wherever it started.
  static bool may_enter(TriangleId /*triangle*/) { return true; }

  /// May narrow a beam as it crosses an edge. False drops it.
  static bool clip(const Lamp<Metric>& /*from*/, HalfEdgeId /*entry*/, Point& /*left*/,
                   Point& /*right*/) {
    return true;
  }

  /// Whether the search will cover all that is within the limit, so that beams need not wait.
  static bool is_thorough() { return false; }

  /// Whether few corners will send beams on, so that bounds would cost more than they saved.
  static bool is_mostly_straight() { return false; }

  /// Whether a corner, reached from the point before, should send on its beams.
  static bool turns_at(const Lamp<Metric>& /*corner*/, Point /*before*/) { return true; }
};

template <class Metric, class Goal>
class Outward {
 public:
  Outward(const Terrain<Metric>& terrain, Goal& goal,
          Frontier<Metric>& known = Frontier<Metric>::of_this_thread())
      : terrain_(terrain), mesh_(terrain.mesh()), goal_(goal), known_(known) {
    known_.start(terrain.vertices());
  }

  Outward(const Outward&) = delete;
  Outward& operator=(const Outward&) = delete;
  ~Outward() { work_done.triangles += known_.steps; }

  /// Of several sources, the goal must let the search into the pockets of all but the last.
  void add_source(Place place, double offset = 0, std::uint32_t source = 0,
                  const Shadow<Metric>& shadow = {}) {
    start_rank_ = mesh_.pocket(place.triangle).rank;
    known_.lamps.push_back(
        {{place.point, offset}, Metric::embed(place.point), kNo<VertexId>, source});
    mesh_.for_each_home(place, [&](TriangleId home) { shine(home, shadow); });
  }

  /// Goes on from another search's beam, by one way out of the triangle that it was in.
  void carry_on(const Beam<Metric>& beam, HalfEdgeId exit) {
    const Lamp<Metric>& from = beam.from;
    Pending on{mesh_.point(mesh_[exit].left), mesh_.point(mesh_[exit].right), exit,
               static_cast<std::uint32_t>(known_.lamps.size())};
    if (beam.is_whole && (from.vertex == mesh_[exit].left || from.vertex == mesh_[exit].right))
      return add_source(mesh_.place(from.vertex), from.offset, from.source);
    if (!faces<Metric>(mesh_, from.point, exit)) return;
    if (!beam.is_whole) {
      if (Metric::orientation(from.point, on.left, beam.left) < 0) on.left = beam.left;
      if (Metric::orientation(from.point, on.right, beam.right) > 0) on.right = beam.right;
      if (Metric::orientation(from.point, on.right, on.left) <= 0) return;
    }
    known_.lamps.push_back(from);
    known_.stack.push_back(on);
  }

  /// False if it gave up, after about that many steps. It pauses at a key beyond `until`.
  bool run(std::size_t most_steps = kNoLimit, double until = kInfinity) {
    auto& queue = known_.queue;
    follow_all();
    if (known_.steps > most_steps) return false;
    while (!queue.empty() && wants(queue.front().key) && queue.front().key <= until) {
      if (known_.steps > most_steps) return false;
      std::ranges::pop_heap(queue, std::greater(), &Event::key);
      const Event event = queue.back();
      queue.pop_back();
      if (first_key_ < 0) first_key_ = event.key;
      horizon_ = goal_.is_thorough() ? kInfinity
                                     : event.key + kPatience * (event.key - first_key_) +
                                           terrain_.margin(event.key);
      if (event.lamp == Frontier<Metric>::kNoLamp) {
        known_.stack.push_back(known_.waiting[event.index]);
        known_.free_slots.push_back(event.index);
      } else if (const VertexId vertex{event.index}; known_.label(vertex).lamp == event.lamp) {
        turn_at(vertex);
      }
      follow_all();
    }
    return true;
  }

  [[nodiscard]] const Frontier<Metric>& known() const { return known_; }

 private:
  using Pending = typename Frontier<Metric>::Pending;
  using Event = typename Frontier<Metric>::Event;

  static constexpr int kStepsUnchecked = 6;
  /// Waiting costs more than a few steps that prove needless. So a beam goes on until its key is
  /// ahead by this share of what the keys have risen so far.
  static constexpr double kPatience = 0.15;

  /// Keys are rounded, and one that ties with the limit must not end the search.
  [[nodiscard]] bool wants(double key) const {
    return key - 4 * terrain_.margin(key) <= goal_.limit();
  }

  [[nodiscard]] bool skips(TriangleId triangle) const {
    return !goal_.may_enter(triangle) ||
           (!mesh_.pocket(triangle).holds(start_rank_) && !goal_.may_lie_in(triangle));
  }

  [[nodiscard]] bool is_open(HalfEdgeId exit) const {
    return exit != kNo<HalfEdgeId> && goal_.may_enter(mesh_[exit].triangle) &&
           !(mesh_[exit].is_inward && !goal_.may_lie_in(mesh_[exit].triangle));
  }

  double remaining(VertexId vertex) {
    double& remaining = known_.label(vertex).remaining;
    if (remaining < 0) remaining = goal_.remaining(vertex);
    return remaining;
  }

  void push(const Event& event) {
    known_.queue.push_back(event);
    std::ranges::push_heap(known_.queue, std::greater(), &Event::key);
  }

  /// Offers a path to a vertex that the lamp sees.
  void relax(VertexId vertex, std::uint32_t lamp) {
    const Lamp<Metric>& from = known_.lamps[lamp];
    auto& label = known_.label(vertex);
    if (from.offset >= label.distance) return;
    const double distance = distance_via<Metric>(from, mesh_.point(vertex));
    if (!is_shorter(distance, label.distance)) return;
    label.distance = distance;
    label.lamp = lamp;
    if (!mesh_.is_reflex(vertex) || !Shadow<Metric>::exists(terrain_, from.point, vertex)) return;
    double straight = goal_.balls().empty() ? 0 : kInfinity;
    for (const auto& [centre, radius] : goal_.balls())
      straight =
          std::min(straight, Metric::rough_distance(terrain_.embedded(vertex), centre) - radius);
    const double key =
        distance + std::max({0.0, straight, goal_.knows_remaining() ? remaining(vertex) : 0});
    if (wants(key)) push({key, raw(vertex), lamp});
  }

  void turn_at(VertexId vertex) {
    const auto& label = known_.label(vertex);
    const Point before = known_.lamps[label.lamp].point;
    const Lamp<Metric> corner{{mesh_.point(vertex), label.distance},
                              terrain_.embedded(vertex),
                              vertex,
                              known_.lamps[label.lamp].source};
    if (!goal_.turns_at(corner, before)) return;
    known_.lamps.push_back(corner);
    const Shadow<Metric> shadow(terrain_, before, vertex);
    // The triangle before a closed pocket is always visited, so that `carry_on` can light it later.
    shadow.for_each_triangle(mesh_, vertex, [&](TriangleId id) { return shine(id, shadow); });
  }

  /// From the latest lamp, which is in the triangle. False if the search keeps out of that.
  bool shine(TriangleId triangle, const Shadow<Metric>& shadow) {
    if (skips(triangle)) return false;
    ++known_.steps;
    const auto lamp = static_cast<std::uint32_t>(known_.lamps.size() - 1);
    const Lamp<Metric>& from = known_.lamps.back();
    goal_.visit(triangle, {from, {}, {}, true, terrain_.margin(0)});
    for (const VertexId vertex : mesh_.component().triangles[triangle].vertices)
      relax(vertex, lamp);
    for (const HalfEdgeId exit : mesh_.exits(triangle)) {
      if (exit == kNo<HalfEdgeId> || mesh_[exit].left == from.vertex ||
          mesh_[exit].right == from.vertex)
        continue;
      Pending beam{mesh_.point(mesh_[exit].left), mesh_.point(mesh_[exit].right), exit, lamp};
      if (faces<Metric>(mesh_, from.point, exit) && shadow.clip(beam.left, beam.right) &&
          is_open(exit) && goes_on(beam))
        known_.stack.push_back(beam);
    }
    return true;
  }

  /// Whether to follow a beam now. If not, it is dropped, or waits its turn.
  bool goes_on(const Pending& beam) {
    if (goal_.is_mostly_straight()) return true;
    const Lamp<Metric>& from = known_.lamps[beam.lamp];
    const HalfEdge& entry = mesh_[beam.entry];
    const Crossing<Metric> crossing(terrain_, beam.entry, from, beam.left, beam.right);
    if (crossing.is_outflanked(known_.distance(entry.left), known_.distance(entry.right)))
      return false;
    double key = goal_.knows_remaining()
                     ? crossing.least(remaining(entry.left), remaining(entry.right))
                 : goal_.balls().empty() ? crossing.least(0, 0)
                                         : 0;
    if (!goal_.balls().empty() && wants(key)) {
      double least = kInfinity;
      for (const Ball<Metric>& ball : goal_.balls()) {
        least = std::min(least, crossing.least(ball, from));
      }
      key = std::max(key, least);
    }
    if (!wants(key)) return false;
    if (key <= horizon_) return true;
    if (known_.free_slots.empty()) {
      known_.free_slots.push_back(known_.waiting.size());
      known_.waiting.emplace_back();
    }
    known_.waiting[known_.free_slots.back()] = beam;
    push({key, known_.free_slots.back(), Frontier<Metric>::kNoLamp});
    known_.free_slots.pop_back();
    return false;
  }

  void follow_all() {
    while (!known_.stack.empty()) {
      const Pending beam = known_.stack.back();
      known_.stack.pop_back();
      follow(beam);
    }
  }

  /// Bounds cost several times as much as a step, so they are taken only now and then. A beam of no
  /// width is dropped: the vertex that it grazes carries its one ray on.
  void follow(Pending beam) {
    const Lamp<Metric>& from = known_.lamps[beam.lamp];
    const double margin = terrain_.margin(0);
    for (int unchecked = 1;; ++unchecked) {
      if (!goal_.clip(from, beam.entry, beam.left, beam.right)) return;
      ++known_.steps;
      const HalfEdge& entry = mesh_[beam.entry];
      mesh_.prefetch(entry.left_exit);
      mesh_.prefetch(entry.right_exit);
      goal_.visit(entry.triangle, {from, beam.left, beam.right, false, margin});
      const Point ahead = mesh_.point(entry.ahead);
      const int from_left = Metric::orientation(from.point, beam.left, ahead);
      const int from_right = Metric::orientation(from.point, beam.right, ahead);
      if (from_left <= 0 && from_right >= 0) relax(entry.ahead, beam.lamp);
      if (ends_in<Metric>(mesh_, from.point, entry)) return;
      const bool goes_left = from_left < 0 && is_open(entry.left_exit);
      const bool goes_right = from_right > 0 && is_open(entry.right_exit);
      if (goes_left && goes_right) {
        const Pending other{ahead, beam.right, entry.right_exit, beam.lamp};
        if (goes_on(other)) known_.stack.push_back(other);
      }
      if (goes_left) {
        beam = {beam.left, from_right > 0 ? ahead : beam.right, entry.left_exit, beam.lamp};
      } else if (goes_right) {
        beam = {from_left < 0 ? ahead : beam.left, beam.right, entry.right_exit, beam.lamp};
      } else {
        return;
      }
      if ((goes_left && goes_right) || unchecked == kStepsUnchecked) {
        if (!goes_on(beam)) return;
        unchecked = 0;
      }
    }
  }

  const Terrain<Metric>& terrain_;
  const HalfEdges& mesh_;
  Goal& goal_;
  Frontier<Metric>& known_;
  std::uint32_t start_rank_ = 0;
  double first_key_ = -1;
  /// Beams with greater keys wait.
  double horizon_ = -kInfinity;
};

/// The result lasts until this thread's next search.
template <class Metric, class Goal>
const Frontier<Metric>& search_outward(const Terrain<Metric>& terrain, Place from, Goal& goal) {
  Outward<Metric, Goal> search(terrain, goal);
  search.add_source(from);
  search.run();
  return search.known();
}

}  // namespace nearway
