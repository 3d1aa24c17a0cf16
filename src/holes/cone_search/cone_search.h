// A* over cones, in the manner of Polyanya (Cui, Harabor and Grastien 2017). Cones spread from
// triangle to triangle, and each corner that they reach sends on the cones that turn round it.
// Nothing is kept on the edges.
//
// The cost grows with the area that is covered, so the goal steers the search by lower bounds on
// the rest of the way. Any order is correct, since a cone is dropped only for a path that exists.
#pragma once

#include <algorithm>

#include "base/stop.h"
#include "base/work.h"
#include "holes/cone_search/cone_bounds.h"
#include "holes/cone_search/search_state.h"
#include "holes/cone_search/taut_range.h"

namespace nearway {

template <class Metric, Goal<Metric> G>
class ConeSearch {
 public:
  /// The search borrows a state, unless the caller gives one that is to outlast it.
  ConeSearch(const SearchSpace<Metric>& space, G& goal, SearchState<Metric>* state = nullptr)
      : mesh_(space.mesh),
        covers_(space.covers),
        policy_(space.policy),
        goal_(goal),
        loan_(state == nullptr ? space.states.borrow() : nullptr),
        state_(state == nullptr ? *loan_ : *state) {
    state_.start(mesh_.vertices());
  }
  ~ConeSearch() { work_done.triangles += state_.steps; }

  /// With several sources, the goal must let the search into the pockets of all but the last.
  void add_source(Place place, double offset = 0, SourceId source = {},
                  const TautRange<Metric>& range = {}) {
    NEARWAY_ASSERT(offset >= 0 && raw(place.triangle) < mesh_.triangles());
    start_rank_ = mesh_.pocket(place.triangle).rank;
    state_.roots.push_back({{{place.point, offset}, source}, Metric::embed(place.point)});
    mesh_.for_each_home(place, [&](TriangleId home) { expand(home, range); });
  }

  /// Goes on from another search's cone, by one way out of the triangle that the cone was in.
  void carry_on(const ConeView<Metric>& cone, HalfEdgeId exit) {
    const EmbeddedRoot<Metric>& root = cone.root;
    PendingCone on{mesh_.point(mesh_[exit].left), mesh_.point(mesh_[exit].right), exit,
                   static_cast<std::uint32_t>(state_.roots.size())};
    if (cone.is_all_round() && is_end_of(root.vertex, exit))
      return add_source(mesh_.place(root.vertex), root.offset, root.source);
    if (!faces<Metric>(mesh_, root.point, exit)) return;
    if (!cone.is_all_round()) {
      if (is_left_of<Metric>(root, on.left, cone.left)) on.left = cone.left;
      if (is_left_of<Metric>(root, cone.right, on.right)) on.right = cone.right;
      if (!is_left_of<Metric>(root, on.left, on.right)) return;
    }
    state_.roots.push_back(root);
    state_.stack.push_back(on);
  }

  /// False if it gave up, after about `most_steps` in all. It pauses at a key beyond `until`.
  bool run(std::size_t most_steps = kNoLimit, double until = kInfinity) {
    EventQueue<PendingCone>& queue = state_.queue;
    follow_all();
    if (state_.steps > most_steps) return false;
    while (!queue.empty() && wants(queue.least_key()) && queue.least_key() <= until) {
      if (state_.steps > most_steps) return false;
      const auto event = queue.pop();
      if (first_key_ < 0) first_key_ = event.key;
      horizon_ = G::kPacing != Pacing::kBestFirst
                     ? kInfinity
                     : event.key + kLookAhead * (event.key - first_key_) + mesh_.margin(event.key);
      if (event.is_cone()) {
        state_.stack.push_back(queue.cone(event));
      } else if (state_.label(event.corner()).root == event.stamp) {
        turn_at(event.corner());
      }
      follow_all();
    }
    return true;
  }

  [[nodiscard]] const SearchState<Metric>& state() const { return state_; }

 private:
  /// Bounds cost several steps, so a cone takes them only where it forks, or after this many.
  static constexpr int kStepsUnchecked = 6;
  /// Waiting costs more than a few steps that prove needless. So a cone goes on until its key is
  /// ahead of the queue's by this share of what the keys have risen so far.
  static constexpr double kLookAhead = 0.15;

  /// A key sums up to four rounded bounds, and one that ties with the limit is still wanted.
  [[nodiscard]] bool wants(double key) const {
    return key - 4 * mesh_.margin(key) <= goal_.limit();
  }

  [[nodiscard]] bool is_end_of(VertexId vertex, HalfEdgeId edge) const {
    return mesh_[edge].left == vertex || mesh_[edge].right == vertex;
  }

  /// Whether a cone from that point has any business beyond an exit.
  [[nodiscard, gnu::always_inline]] bool is_open(HalfEdgeId exit, Point from) const {
    if (exit == kNo<HalfEdgeId> || !goal_.may_enter(mesh_[exit].triangle)) return false;
    if (mesh_[exit].is_inward && !goal_.may_lie_in(mesh_[exit].triangle)) return false;
    if constexpr (KnowsCovers<G>) {
      const CoverId cover = covers_.entered_by(exit);
      return cover == kNo<CoverId> || goal_.may_lie_under(cover) ||
             !covers_.template is_dead_end<Metric>(cover, from);
    }
    return true;
  }

  double remaining([[maybe_unused]] VertexId vertex) {
    if constexpr (HasHeuristic<G>) {
      double& known = state_.label(vertex).remaining;
      if (known < 0) known = goal_.remaining(vertex);
      return known;
    }
    return 0;
  }

  /// Offers a path to a vertex, straight from a root that sees it.
  void relax(VertexId vertex, std::uint32_t root) {
    const Root& from = state_.roots[root];
    auto& label = state_.label(vertex);
    if (from.offset >= label.distance) return;
    const double distance = distance_via<Metric>(from, mesh_.point(vertex));
    if (!is_shorter(distance, label.distance)) return;
    label.distance = distance;
    label.root = root;
    if (!mesh_.is_reflex(vertex) || !TautRange<Metric>::exists(mesh_, from.point, vertex)) return;
    double straight = goal_.balls().empty() ? 0 : kInfinity;
    for (const auto& [centre, radius] : goal_.balls())
      straight =
          std::min(straight, Metric::rough_distance(mesh_.embedded(vertex), centre) - radius);
    const double key = distance + std::max({0.0, straight, remaining(vertex)});
    if (wants(key)) state_.queue.push_corner(key, vertex, root);
  }

  void turn_at(VertexId vertex) {
    const auto& label = state_.label(vertex);
    const Root before = state_.roots[label.root];
    const Root corner{{mesh_.point(vertex), label.distance}, before.source, vertex};
    if (!goal_.turns_at(corner, before.point)) return;
    state_.roots.push_back({corner, mesh_.embedded(vertex)});
    const TautRange<Metric> range(mesh_, before.point, vertex);
    const auto enter = [&](TriangleId id) { return expand(id, range); };
    if (!policy_.uses(SpeedUp::kTautOrder)) return mesh_.for_each_at(vertex, enter);
    // The triangle before a closed pocket is always visited, so that `carry_on` can go in later.
    range.for_each_triangle(mesh_, vertex, enter);
  }

  /// Sends cones from the newest root out of a triangle that holds it. False if the search keeps
  /// out of that triangle.
  bool expand(TriangleId triangle, const TautRange<Metric>& range) {
    if (!goal_.may_enter(triangle) ||
        (!mesh_.pocket(triangle).holds(start_rank_) && !goal_.may_lie_in(triangle)))
      return false;
    ++state_.steps;
    const auto newest = static_cast<std::uint32_t>(state_.roots.size() - 1);
    const EmbeddedRoot<Metric>& root = state_.roots.back();
    goal_.visit(triangle, ConeView<Metric>::all_round(root));
    for (const VertexId vertex : mesh_.vertices_of(triangle)) relax(vertex, newest);
    for (const HalfEdgeId exit : mesh_.exits(triangle)) {
      if (exit == kNo<HalfEdgeId> || is_end_of(root.vertex, exit)) continue;
      PendingCone cone{mesh_.point(mesh_[exit].left), mesh_.point(mesh_[exit].right), exit, newest};
      if (faces<Metric>(mesh_, root.point, exit) && range.clip(cone.left, cone.right) &&
          is_open(exit, root.point) && goes_on(cone))
        state_.stack.push_back(cone);
    }
    return true;
  }

  /// Whether to follow a cone now. If not, the cone has been dropped, or waits in the queue.
  bool goes_on(const PendingCone& cone) {
    if (G::kPacing == Pacing::kNoBounds) return true;
    const EmbeddedRoot<Metric>& root = state_.roots[cone.root];
    const HalfEdge& entry = mesh_[cone.entry];
    const ConeBounds<Metric> bounds(mesh_, cone.entry, root, cone.left, cone.right);
    if (bounds.is_dominated(state_.distance(entry.left), state_.distance(entry.right)))
      return false;
    double key = HasHeuristic<G> || goal_.balls().empty()
                     ? bounds.least(remaining(entry.left), remaining(entry.right))
                     : 0;
    if (!goal_.balls().empty() && wants(key)) {
      double least = kInfinity;
      for (const auto& ball : goal_.balls()) least = std::min(least, bounds.least(ball, root));
      key = std::max(key, least);
    }
    if (!wants(key)) return false;
    if (key <= horizon_) return true;
    state_.queue.push_cone(key, cone);
    return false;
  }

  void follow_all() {
    while (!state_.stack.empty()) {
      const PendingCone cone = state_.stack.back();
      state_.stack.pop_back();
      follow(cone);
    }
    stop_point(state_.steps - steps_told_);
    steps_told_ = state_.steps;
  }

  /// A cone of no width is dropped: the vertex that it grazes carries its one ray on.
  void follow(PendingCone cone) {
    const EmbeddedRoot<Metric>& root = state_.roots[cone.root];
    for (int unchecked = 1;; ++unchecked) {
      if (!goal_.clip(root, cone.entry, cone.left, cone.right)) return;
      NEARWAY_ASSERT(faces<Metric>(mesh_, root.point, cone.entry) && cone.left != root.point);
      ++state_.steps;
      const HalfEdge& entry = mesh_[cone.entry];
      goal_.visit(entry.triangle, {root, cone.left, cone.right});
      const Point ahead = mesh_.point(entry.ahead);
      const int from_left = Metric::orientation(root.point, cone.left, ahead);
      const int from_right = Metric::orientation(root.point, cone.right, ahead);
      if (from_left <= 0 && from_right >= 0) relax(entry.ahead, cone.root);
      if (ends_in<Metric>(mesh_, root.point, entry)) return;
      const bool goes_left = from_left < 0 && is_open(entry.left_exit, root.point);
      const bool goes_right = from_right > 0 && is_open(entry.right_exit, root.point);
      if (goes_left && goes_right) {
        const PendingCone other{ahead, cone.right, entry.right_exit, cone.root};
        if (goes_on(other)) state_.stack.push_back(other);
      }
      if (goes_left) {
        cone = {cone.left, from_right > 0 ? ahead : cone.right, entry.left_exit, cone.root};
      } else if (goes_right) {
        cone = {from_left < 0 ? ahead : cone.left, cone.right, entry.right_exit, cone.root};
      } else {
        return;
      }
      if ((goes_left && goes_right) || unchecked == kStepsUnchecked) {
        if (!goes_on(cone)) return;
        unchecked = 0;
      }
    }
  }

  const MeasuredMesh<Metric>& mesh_;
  const Covers& covers_;
  const Policy& policy_;
  G& goal_;
  typename Pool<SearchState<Metric>>::Loan loan_;
  SearchState<Metric>& state_;
  std::uint32_t start_rank_ = 0;  ///< The rank of the newest source's triangle.
  std::size_t steps_told_ = 0;    ///< The steps that `stop_point` has been told of.
  double first_key_ = -1;
  double horizon_ = -kInfinity;  ///< Cones with greater keys wait.
};

/// A whole search from one place. Returns its steps, or none if it gave up.
template <class Metric, Goal<Metric> G>
std::optional<std::size_t> search_from(const SearchSpace<Metric>& space, Place from, G& goal,
                                       std::size_t most_steps = kNoLimit,
                                       SearchState<Metric>* state = nullptr) {
  ConeSearch<Metric, G> search(space, goal, state);
  search.add_source(from);
  return search.run(most_steps) ? std::optional(search.state().steps) : std::nullopt;
}

}  // namespace nearway
