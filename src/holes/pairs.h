// The distance and the path between two places, in a component with holes.
#pragma once

#include <algorithm>
#include <stdexcept>
#include <vector>

#include "holes/outward/halfway.h"
#include "holes/outward/look_round.h"
#include "holes/outward/one_place.h"
#include "holes/shared/hub_search.h"
#include "holes/shared/tangent_fund.h"
#include "mesh/line_of_sight.h"

namespace nearway {

template <class Metric>
class Pairs {
 public:
  Pairs(const Terrain<Metric>& terrain, const TangentFund<Metric>& fund)
      : terrain_(terrain), mesh_(terrain.mesh()), fund_(fund) {}

  [[nodiscard]] double distance(Place from, Place to) const {
    return sees(from, to) ? Metric::distance(from.point, to.point) : search(from, to, nullptr);
  }

  [[nodiscard]] std::vector<Point> path(Place from, Place to) const {
    std::vector<Place> bends{to};
    if (!sees(from, to)) search(from, to, &bends);
    bends.push_back(from);
    std::vector<Point> points{to.point};
    for (std::size_t i = 1; i < bends.size(); ++i) {
      if constexpr (Metric::kHasAntipodes) {
        if (Metric::distance(bends[i - 1].point, bends[i].point) > Metric::kLongestChord)
          points.push_back(halfway(terrain_, bends[i], bends[i - 1]));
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
  /// In steps. Getting on and off the tangents costs more than a search this short.
  static constexpr std::size_t kShortSearch = 256;

  [[nodiscard]] bool sees(Place from, Place to) const {
    return nearway::sees<Metric>(mesh_.component(), from, to, mesh_.edges());
  }

  static bool is_straight(Point a, Point b, Point c) {
    return Metric::orientation(a, b, c) == 0 &&
           Metric::distance(a, b) + Metric::distance(b, c) <= Metric::kLongestChord;
  }

  /// Returns the distance, and appends the bends from last to first, if there is a list for them.
  double search(Place from, Place to, std::vector<Place>* bends) const {
    const Tangents<Metric>* tangents =
        TangentFund<Metric>::kPairsUseThem ? fund_.tangents() : nullptr;
    const std::size_t most_steps = tangents == nullptr               ? kNoLimit
                                   : fund_.sharing() == Use::kAlways ? 0
                                                                     : kShortSearch;
    const std::optional<double> direct =
        !TangentFund<Metric>::kPairsUseThem && fund_.landmarks() != nullptr
            ? toward(steered_to(to), from, bends)
            : by_beams(from, to, bends, most_steps);
    const double distance = direct ? *direct : by_tangents(*tangents, from, to, bends);
    if (distance == kInfinity)
      throw std::logic_error("a search missed a place in its own component");
    return distance;
  }

  std::optional<double> by_beams(Place from, Place to, std::vector<Place>* bends,
                                 std::size_t most_steps = kNoLimit) const {
    return toward(OnePlace<Metric>(mesh_, to), from, bends, most_steps);
  }

  struct Steered : OnePlace<Metric> {
    const Landmarks<Metric>& landmarks;
    typename Landmarks<Metric>::Bounds bounds = {};

    static bool knows_remaining() { return true; }
    [[nodiscard]] double remaining(VertexId vertex) const {
      return landmarks.least(vertex, bounds);
    }
  };

  /// The landmarks know the place by the nearest triangle outside the pockets.
  [[nodiscard]] Steered steered_to(Place to) const {
    Steered goal{{mesh_, to}, *fund_.landmarks()};
    TriangleId home = to.triangle;
    while (!mesh_.pocket(home).is_everything()) home = mesh_.outer(home);
    for (const VertexId vertex : mesh_.component().triangles[home].vertices) {
      const Place corner{mesh_.point(vertex), home};
      goal.landmarks.narrow(goal.bounds, vertex,
                            home == to.triangle ? Metric::distance(to.point, corner.point)
                                                : by_beams(to, corner, nullptr).value());
    }
    // In open water that triangle is huge, and a vertex in line with a landmark says more.
    if (home != to.triangle) return goal;
    look_round<Metric>(mesh_, to, [&](VertexId vertex) {
      goal.landmarks.narrow(goal.bounds, vertex, Metric::distance(to.point, mesh_.point(vertex)));
    });
    return goal;
  }

  template <class Goal>
  std::optional<double> toward(Goal goal, Place from, std::vector<Place>* bends,
                               std::size_t most_steps = kNoLimit) const {
    Outward<Metric, Goal> search(terrain_, goal);
    search.add_source(from);
    if (!search.run(most_steps)) return std::nullopt;
    if (search.known().steps > kShortSearch) fund_.spend(search.known().steps);
    if (bends != nullptr && goal.last()) {
      for (VertexId at = goal.last()->vertex; at != kNo<VertexId>; at = search.known().previous(at))
        bends->push_back(mesh_.place(at));
    }
    return goal.limit();
  }

  double by_tangents(const Tangents<Metric>& tangents, Place from, Place to,
                     std::vector<Place>* bends) const {
    std::vector<Ramp> off = tangents.ramps(to);
    const Landmarks<Metric>* landmarks = fund_.landmarks();
    typename Landmarks<Metric>::Distances marks{};
    if (landmarks != nullptr) marks = landmarks->distances(off);
    std::ranges::sort(off, {}, [](const Ramp& ramp) { return std::pair(ramp.hub, ramp.length); });
    std::vector<Ramp> on;
    typename Tangents<Metric>::template ToHubs<OnePlace<Metric>> past_all_hubs{
        {mesh_, to}, tangents, on};
    search_outward(terrain_, from, past_all_hubs);

    double shortest = past_all_hubs.limit();
    HubId last = kNo<HubId>;
    const auto end = past_all_hubs.balls()[0].centre;
    HubSearch<Metric>& hubs = HubSearch<Metric>::of_this_thread();
    hubs.run(
        tangents, on,
        [&](HubId hub) {
          const double straight = Metric::rough_distance(tangents.embedded(hub), end);
          return landmarks == nullptr ? straight : std::max(straight, landmarks->least(hub, marks));
        },
        [&](HubId hub, double distance) {
          const auto ramp = std::ranges::lower_bound(off, hub, {}, &Ramp::hub);
          if (ramp != off.end() && ramp->hub == hub && distance + ramp->length < shortest) {
            shortest = distance + ramp->length;
            last = hub;
          }
          return shortest + terrain_.margin(shortest);
        });
    fund_.spend(2 * hubs.reached());
    if (bends == nullptr) return shortest;

    // The ramps keep no bends, and are short, so they are found again.
    for (HubId hub = last; hub != kNo<HubId>; hub = hubs.previous(hub)) {
      const Place corner = tangents.place(hub);
      if (hub == last) by_beams(corner, to, bends);
      bends->push_back(corner);
      to = corner;
    }
    by_beams(from, to, bends);
    return shortest;
  }

  const Terrain<Metric>& terrain_;
  const HalfEdges& mesh_;
  const TangentFund<Metric>& fund_;
};

}  // namespace nearway
