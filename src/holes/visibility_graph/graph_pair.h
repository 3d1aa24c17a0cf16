// One pair's way over the visibility graph.
//
// A cone search from the start and A* on the graph take turns, in the order of their keys. So only
// those access edges are found that may lead to the end. The way off the graph is one of the end's
// own access edges, which a flood from there finds. That flood is wide unless the end is in a
// pocket. So a *last walk* goes instead to each core vertex that A* settles, if the landmarks allow
// that it is in sight.
#pragma once

#include <algorithm>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

#include "holes/visibility_graph/lazy_graph.h"
#include "holes/visibility_graph/steered_place.h"
#include "mesh/line_of_sight.h"

namespace nearway {

template <class Metric>
class GraphPair {
 public:
  GraphPair(const SearchSpace<Metric>& space, const LazyGraph<Metric>& lazy,
            const VisibilityGraph<Metric>& graph, Place to)
      : space_(space),
        graph_(graph),
        to_(to),
        walks_(lazy.landmarks() != nullptr && space.mesh.pocket(to.triangle).is_no_pocket() &&
               space.policy.uses(SpeedUp::kLastWalks)),
        goal_{{{space, to}, lazy.landmarks()}, graph},
        search_(lazy.searches.borrow()) {}

  /// Returns the distance. Call it once.
  double measure_from(Place from) {
    if (walks_) {
      goal_.meet_neighbours(space_, to_);
      if (space_.policy.uses(SpeedUp::kLookRound)) goal_.look_round(space_.mesh, to_);
    } else {
      flood_from_end(from);
    }
    ConeSearch cones(space_, goal_);
    cones.add_source(from);
    const auto access = [&](double until) {
      goal_.found.clear();
      while (goal_.found.empty() && !cones.run(cones.state().steps + kStepsPerTurn, until))
        continue;
      return std::span<const AccessEdge>(goal_.found);
    };
    const auto remaining = [&, end = goal_.balls()[0].centre](CoreId id) {
      return std::max(Metric::rough_distance(graph_.embedded(id), end), goal_.remaining(id));
    };
    const auto settle = [&](CoreId id, double distance) {
      distance += walks_ ? by_last_walk(id, goal_.limit() - distance) : by_flood(id);
      if (distance < goal_.limit()) std::tie(goal_.on_graph, last_) = std::pair(distance, id);
      return goal_.limit() + space_.mesh.margin(goal_.limit());
    };
    search_->run(graph_, access, remaining, settle, space_.policy.wall_lead(space_.mesh.width()));
    steps_ += search_->steps() + cones.state().steps;
    return goal_.limit();
  }

  [[nodiscard]] std::size_t steps() const { return steps_; }

  /// The core vertices that the path turns at, from last to first.
  [[nodiscard]] std::vector<Place> corners() const {
    std::vector<Place> corners;
    if (goal_.on_graph > goal_.limit()) return corners;
    for (CoreId id = last_; id != kNo<CoreId>; id = search_->previous(id))
      corners.push_back(graph_.place(id));
    return corners;
  }

 private:
  static constexpr std::size_t kStepsPerTurn = 16;

  /// The end by the paths that turn at no core vertex, and the access edges on the way.
  struct ToGraph : SteeredPlace<Metric> {
    const VisibilityGraph<Metric>& graph;
    double on_graph = kInfinity;  ///< The shortest of the other paths so far.
    std::vector<AccessEdge> found = {};

    [[nodiscard]] double limit() const { return std::min(on_graph, OnePlace<Metric>::limit()); }
    bool turns_at(const Root& corner, Point before) {
      return !graph.add_access(corner, before, found);
    }
  };

  void flood_from_end(Place from) {
    const auto state = space_.states.borrow();
    const CoversOver over_start(space_.covers, from.triangle);
    CoreToward<Metric, CoversOver> back{{}, over_start};
    egress_ = graph_.egress(to_, back, state.get());
    steps_ += state->steps;
    if (goal_.landmarks != nullptr) goal_.bounds = goal_.landmarks->bounds(egress_, *state);
    std::ranges::sort(egress_, {},
                      [](const auto& edge) { return std::pair(edge.head, edge.length); });
  }

  /// These two give the distance from a core vertex to the end. They may give infinity instead if
  /// the path turns at another core vertex, or is longer than `most`.
  [[nodiscard]] double by_flood(CoreId id) const {
    const auto edge = std::ranges::lower_bound(egress_, id, {}, &AccessEdge::head);
    return edge != egress_.end() && edge->head == id ? edge->length : kInfinity;
  }
  [[nodiscard]] double by_last_walk(CoreId id, double most) const {
    if (!TautRange<Metric>::exists(space_.mesh, to_.point, graph_.vertex(id))) return kInfinity;
    const Place corner = graph_.place(id);
    const double straight = Metric::distance(corner.point, to_.point);
    if (straight > most || straight < goal_.remaining(id)) return kInfinity;
    const Sight seen =
        sight<Metric>(space_.mesh.component(), to_, corner, kNoLimit, graph_.vertex(id));
    if (seen != Sight::kUnsure) return seen == Sight::kClear ? straight : kInfinity;
    OnePlace<Metric> end(space_.mesh, to_, straight + space_.mesh.margin(straight));
    search_from(space_, corner, end);
    return end.last() ? end.limit() : kInfinity;
  }

  const SearchSpace<Metric>& space_;
  const VisibilityGraph<Metric>& graph_;
  Place to_;
  bool walks_;
  ToGraph goal_;
  std::vector<AccessEdge> egress_;  ///< Sorted by head.
  typename Pool<GraphSearch<Metric>>::Loan search_;
  CoreId last_ = kNo<CoreId>;
  std::size_t steps_ = 0;
};

}  // namespace nearway
