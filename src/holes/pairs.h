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
#include "holes/visibility_graph/lazy_graph.h"
#include "holes/visibility_graph/look_round.h"
#include "mesh/line_of_sight.h"

namespace nearway {

template <class Metric>
class Pairs {
 public:
  Pairs(const SearchSpace<Metric>& space, const LazyGraph<Metric>& lazy)
      : space_(space), mesh_(space.mesh), lazy_(lazy) {}

  [[nodiscard]] double distance(Place from, Place to) const { return search(from, to, nullptr); }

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

  double search(Place from, Place to, Bends bends) const {
    if (sees<Metric>(mesh_.component(), from, to, mesh_.edges()))
      return Metric::distance(from.point, to.point);
    std::optional<double> distance;
    if (const VisibilityGraph<Metric>* graph = lazy_.graph()) {
      distance = by_cones(from, to, bends, space_.policy.short_pair());
      if (!distance) distance = by_graph(*graph, from, to, bends);
    } else {
      distance =
          lazy_.landmarks() ? toward(steered_to(to), from, bends) : by_cones(from, to, bends);
    }
    if (distance == kInfinity) NEARWAY_FAULT("a search missed a place in its own component");
    return distance.value();
  }

  /// None if it would take more steps.
  std::optional<double> by_cones(Place from, Place to, Bends bends,
                                 std::size_t most_steps = kNoLimit) const {
    return toward(OnlyOnePlace<Metric>(space_, to), from, bends, most_steps);
  }

  std::optional<double> toward(auto goal, Place from, Bends bends,
                               std::size_t most_steps = kNoLimit) const {
    ConeSearch search(space_, goal);
    search.add_source(from);
    if (!search.run(most_steps)) return std::nullopt;
    const SearchState<Metric>& state = search.state();
    if (state.steps > space_.policy.short_pair()) lazy_.pairs_account.spend(state.steps);
    if (bends != nullptr && goal.last()) {
      for (VertexId at = goal.last()->vertex; at != kNo<VertexId>; at = state.previous(at))
        bends->push_back(mesh_.place(at));
    }
    return goal.limit();
  }

  struct Steered : OnlyOnePlace<Metric> {
    const Landmarks<Metric>& landmarks;
    typename Landmarks<Metric>::Bounds bounds = {};

    [[nodiscard]] double remaining(VertexId vertex) const {
      return landmarks.least(vertex, bounds);
    }
  };

  /// The landmarks know of a place by the vertices of the nearest triangle outside the pockets.
  [[nodiscard]] Steered steered_to(Place to) const {
    Steered goal{{space_, to}, *lazy_.landmarks()};
    TriangleId home = to.triangle;
    while (!mesh_.pocket(home).is_no_pocket()) home = mesh_.outer(home);
    for (const VertexId vertex : mesh_.vertices_of(home)) {
      const Place corner{mesh_.point(vertex), home};
      goal.landmarks.narrow(goal.bounds, vertex,
                            home == to.triangle ? Metric::distance(to.point, corner.point)
                                                : by_cones(to, corner, nullptr).value());
    }
    // In open water that triangle is huge, and a vertex in line with a landmark says more.
    if (home != to.triangle || !space_.policy.uses(SpeedUp::kLookRound)) return goal;
    look_round<Metric>(mesh_, to, [&](VertexId vertex) {
      goal.landmarks.narrow(goal.bounds, vertex, Metric::distance(to.point, mesh_.point(vertex)));
    });
    return goal;
  }

  double by_graph(const VisibilityGraph<Metric>& graph, Place from, Place to, Bends bends) const {
    const Landmarks<Metric>* landmarks = lazy_.landmarks();
    const auto state = space_.states.borrow();
    const CoversOver over_start(space_.covers, from.triangle);
    CoreToward<Metric, CoversOver> back{{}, over_start};
    std::vector<AccessEdge> off = graph.egress(to, back, state.get());
    typename Landmarks<Metric>::Bounds marks;
    if (landmarks != nullptr) marks = landmarks->bounds(off, *state);
    std::ranges::sort(off, {}, [](const auto& edge) { return std::pair(edge.head, edge.length); });
    OnlyOnePlace<Metric> direct(space_, to);  // By the paths that turn at no core vertex.
    const std::vector<AccessEdge> on = graph.access(from, direct, state.get());

    double shortest = direct.limit();
    CoreId last = kNo<CoreId>;
    const auto remaining = [&, end = direct.balls()[0].centre](CoreId id) {
      const double straight = Metric::rough_distance(graph.embedded(id), end);
      return landmarks == nullptr ? straight : std::max(straight, landmarks->least(id, marks));
    };
    const auto search = lazy_.searches.borrow();
    search->run(graph, on, remaining, [&](CoreId id, double distance) {
      const auto edge = std::ranges::lower_bound(off, id, {}, &AccessEdge::head);
      if (edge != off.end() && edge->head == id && distance + edge->length < shortest) {
        shortest = distance + edge->length;
        last = id;
      }
      return shortest + mesh_.margin(shortest);
    });
    lazy_.pairs_account.spend(search->steps());
    if (bends == nullptr) return shortest;

    // Access edges keep no bends, and are short, so they are found again.
    for (CoreId id = last; id != kNo<CoreId>; id = search->previous(id)) {
      const Place corner = graph.place(id);
      if (id == last) by_cones(corner, to, bends);
      bends->push_back(corner);
      to = corner;
    }
    by_cones(from, to, bends);
    return shortest;
  }

  const SearchSpace<Metric>& space_;
  const MeasuredMesh<Metric>& mesh_;
  const LazyGraph<Metric>& lazy_;
};

}  // namespace nearway
