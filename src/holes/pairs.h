// The distance and the path between two places. The first of these methods that applies is used:
//
//   a straight line        if a walk shows that it is a path
//   the visibility graph   if the way is long and the graph pays, by A*
//   a cone search          otherwise
//
// Landmarks steer either search, once there are some.
#pragma once

#include <algorithm>
#include <vector>

#include "holes/cone_search/halfway.h"
#include "holes/visibility_graph/graph_pair.h"
#include "mesh/line_of_sight.h"

namespace nearway {

template <class Metric>
class Pairs {
 public:
  Pairs(const SearchSpace<Metric>& space, const LazyGraph<Metric>& lazy)
      : space_(space), mesh_(space.mesh), lazy_(lazy) {}

  struct Measured {
    double distance;
    std::size_t steps;
  };

  [[nodiscard]] Measured measure(Place from, Place to) const { return search(from, to, nullptr); }

  [[nodiscard]] std::vector<Point> path(Place from, Place to) const {
    std::vector<Place> bends{to};
    search(from, to, &bends);
    bends.push_back(from);
    std::vector<Point> points{to.point};
    for (std::size_t i = 1; i < bends.size(); ++i) {
      if constexpr (Metric::kHasAntipodes) {
        if (Metric::distance(bends[i - 1].point, bends[i].point) > Metric::kLongestChord)
          points.push_back(halfway(space_, bends[i], bends[i - 1]));
      }
      points.push_back(bends[i].point);
    }
    std::vector<Point> path{to.point};
    for (std::size_t i = 1; i + 1 < points.size(); ++i) {
      if (!is_straight(path.back(), points[i], points[i + 1])) path.push_back(points[i]);
    }
    path.push_back(from.point);
    std::ranges::reverse(path);
    return path;
  }

 private:
  /// Where a search appends its path's bends, from last to first. Null if they are not wanted.
  using Bends = std::vector<Place>*;

  static bool is_straight(Point a, Point b, Point c) {
    return Metric::orientation(a, b, c) == 0 &&
           Metric::distance(a, b) + Metric::distance(b, c) <= Metric::kLongestChord;
  }

  Measured search(Place from, Place to, Bends bends) const {
    if (sees<Metric>(mesh_.component(), from, to, mesh_.edges()))
      return {Metric::distance(from.point, to.point), 0};
    std::optional<Measured> found;
    if (const VisibilityGraph<Metric>* graph = lazy_.graph()) {
      if (Policy::may_be_short(Metric::distance(from.point, to.point) / mesh_.width()))
        found = by_cones(from, to, bends, space_.policy.short_pair());
      if (!found) found = by_graph(*graph, from, to, bends);
    } else if (const Landmarks<Metric>* landmarks = lazy_.landmarks()) {
      found = by_landmarks(*landmarks, from, to, bends);
    } else {
      found = by_cones(from, to, bends);
    }
    if (found.value().distance == kInfinity)
      NEARWAY_FAULT("a search missed a place in its own component");
    if (found->steps > space_.policy.short_pair()) lazy_.pairs_account.spend(found->steps);
    return *found;
  }

  /// None if it would take more steps.
  std::optional<Measured> by_cones(Place from, Place to, Bends bends,
                                   std::size_t most_steps = kNoLimit) const {
    OnlyOnePlace<Metric> goal(space_, to);
    ConeSearch search(space_, goal);
    search.add_source(from);
    if (!search.run(most_steps)) return std::nullopt;
    return result_of(goal, search.state(), bends);
  }

  Measured by_landmarks(const Landmarks<Metric>& landmarks, Place from, Place to,
                        Bends bends) const {
    SteeredPlace<Metric> goal{{space_, to}, &landmarks};
    goal.meet_neighbours(space_, to);
    ConeSearch search(space_, goal);
    search.add_source(from);
    if (!search.run(space_.policy.steps_before_look_round())) {
      // The bounds that the search has taken so far are weaker, but still true.
      if (mesh_.pocket(to.triangle).is_no_pocket()) goal.look_round(mesh_, to);
      search.run();
    }
    return result_of(goal, search.state(), bends);
  }

  Measured result_of(const OnePlace<Metric>& goal, const SearchState<Metric>& state,
                     Bends bends) const {
    if (bends != nullptr && goal.last()) {
      for (VertexId at = goal.last()->vertex; at != kNo<VertexId>; at = state.previous(at))
        bends->push_back(mesh_.place(at));
    }
    return {goal.limit(), state.steps};
  }

  Measured by_graph(const VisibilityGraph<Metric>& graph, Place from, Place to, Bends bends) const {
    GraphPair<Metric> pair(space_, lazy_, graph, to);
    const double distance = pair.measure_from(from);
    if (bends != nullptr) {
      // Access edges keep no bends, and are short, so they are found again.
      const std::vector<Place> corners = pair.corners();
      if (!corners.empty()) by_cones(corners.front(), to, bends);
      bends->insert(bends->end(), corners.begin(), corners.end());
      by_cones(from, corners.empty() ? to : corners.back(), bends);
    }
    return {distance, pair.steps()};
  }

  const SearchSpace<Metric>& space_;
  const MeasuredMesh<Metric>& mesh_;
  const LazyGraph<Metric>& lazy_;
};

}  // namespace nearway
