// The goals of searches for given places.
#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

#include "geometry/box.h"
#include "holes/cone_search/goal.h"
#include "holes/cone_search/search_state.h"

namespace nearway {

template <class Metric>
class OnePlace : public GoalDefaults<Metric> {
 public:
  /// No path longer than `limit` is wanted.
  OnePlace(const HalfEdges& mesh, Place place, double limit = kInfinity)
      : mesh_(mesh),
        place_(place),
        rank_(mesh.pocket(place.triangle).rank),
        ball_{Metric::embed(place.point)},
        shortest_(limit) {
    mesh.for_each_home(place, [&](TriangleId home) {
      if (home != place.triangle) other_homes_.push_back(home);
    });
  }

  /// Where the shortest path so far last bends, or starts. None until a path is found.
  [[nodiscard]] const std::optional<Root>& last() const { return last_; }

  [[nodiscard]] double limit() const { return shortest_; }
  [[nodiscard]] std::span<const Ball<Metric>> balls() const { return {&ball_, 1}; }
  [[nodiscard]] bool may_lie_in(TriangleId mouth) const { return mesh_.pocket(mouth).holds(rank_); }

  void visit(TriangleId triangle, const ConeView<Metric>& cone) {
    const bool is_home =
        triangle == place_.triangle || std::ranges::count(other_homes_, triangle) > 0;
    if (!is_home || !holds<Metric>(cone, place_.point)) return;
    const double distance = distance_via<Metric>(cone.root, place_.point);
    if (last_ ? distance >= shortest_ : distance > shortest_) return;
    shortest_ = distance;
    last_ = cone.root;
  }

 private:
  const HalfEdges& mesh_;
  Place place_;
  std::vector<TriangleId> other_homes_;
  std::uint32_t rank_;
  Ball<Metric> ball_;
  double shortest_;
  std::optional<Root> last_;
};

/// As `OnePlace`, for a search whose labels are not wanted.
template <class Metric>
class OnlyOnePlace : public OnePlace<Metric> {
 public:
  OnlyOnePlace(const SearchSpace<Metric>& space, Place place)
      : OnePlace<Metric>(space.mesh, place), over_(space.covers, place.triangle) {}

  [[nodiscard]] bool may_lie_under(CoverId cover) const { return over_.has(cover); }

 private:
  CoversOver over_;
};

/// The base of a goal that wants the distance to each of several places.
template <class Metric>
struct EveryPlace : GoalDefaults<Metric> {
  std::size_t unreached;
  double farthest = 0;

  [[nodiscard]] double limit() const { return unreached == 0 ? farthest : kInfinity; }

  /// Lowers the known distance of a place in the cone's triangle, which starts infinite. Returns
  /// whether this is the first path to it.
  bool offer(const ConeView<Metric>& cone, Point place, double& known) {
    if (cone.root.offset >= known || !holds<Metric>(cone, place)) return false;
    const bool is_first = known == kInfinity;
    unreached -= is_first ? 1 : 0;
    known = std::min(known, distance_via<Metric>(cone.root, place));
    farthest = std::max(farthest, known);
    return is_first;
  }
};

}  // namespace nearway
