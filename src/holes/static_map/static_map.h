// The static shortest-path map: the nearest of sites that do not change. One cone search starts
// from all of them, and its cones are kept by the triangles that they cross.
//
// Unlike windows, these cones do not cut each other, so they overlap and cannot be updated. But
// they take a fraction of the time and the memory, and a pocket with no site in it need not be
// searched until a query falls there.
#pragma once

#include <algorithm>
#include <deque>
#include <optional>
#include <vector>

#include "holes/cone_search/cone_search.h"
#include "holes/static_map/cone_log.h"
#include "holes/static_map/dominance_filter.h"
#include "search/collector.h"
#include "search/site_tree.h"

namespace nearway {

template <class Metric>
class StaticMap {
 public:
  StaticMap(const SearchSpace<Metric>& space, std::span<const Site> sites)
      : space_(space), mesh_(space.mesh) {
    const DominanceFilter<Metric> filter(mesh_, sites,
                                         space.policy.uses(SpeedUp::kDominanceFilter));
    if (!spread_from(filter)) {
      log_.reset();
      return;
    }
    find_closed_pockets();
    if (!filter.pruned().empty()) pruned_.emplace(mesh_, filter.pruned());
    if (space.policy.checks_invariants()) check(*log_, Pocket());
  }

  /// Offers the nearest site. False if the map gave up, or if the pruned sites are too many.
  bool search(Place query, Collector<Neighbor>& found) const {
    if (!log_) return false;
    Neighbor nearest{0, kInfinity};
    const auto limit = [&] { return nearest.distance; };
    const auto offer = [&](const auto& cone) {
      const double distance = distance_via<Metric>(cone.root, query.point);
      if (distance < nearest.distance && holds<Metric>(cone, query.point))
        nearest = {ids_[cone.root.source], distance};
    };
    mesh_.for_each_home(query, [&](TriangleId home) {
      const bool is_closed = log_->count(home) == 0 && !mesh_.pocket(home).is_no_pocket();
      is_closed ? open_pocket_of(home).for_each_near(home, query.point, limit, offer)
                : log_->for_each_near(home, query.point, limit, offer);
    });
    const auto measure = [&](const Site& site) {
      const double distance = Metric::distance(site.place.point, query.point);
      if (distance < nearest.distance) nearest = {site.id, distance};
    };
    const KdTree<Metric>* pruned = pruned_ ? pruned_->find(query.triangle) : nullptr;
    if (pruned != nullptr && !scan_near(*pruned, query.point, most_sites_, limit, measure))
      return give_up(GiveUp::kStaticMapPrunedSites);
    if (nearest.distance == kInfinity)
      NEARWAY_FAULT("no cone of the static map reached a place in its own component");
    found.offer(nearest);
    return true;
  }

 private:
  /// A deque grows with no second copy of itself, and a vector starts much sooner.
  using MainLog = ConeLog<Metric, std::deque>;
  using PocketLog = ConeLog<Metric, std::vector>;

  template <class Log>
  struct Logged : GoalDefaults<Metric> {
    Log& log;
    const SearchState<Metric>& state;

    static double limit() { return kInfinity; }
    void visit(TriangleId triangle, const ConeView<Metric>& cone) {
      log.add(triangle, cone, &cone.root - state.roots.data());
    }
  };

  struct FromSites : Logged<MainLog> {
    const DominanceFilter<Metric>& filter;
    bool is_eager;  ///< Whether to enter the pockets with no site too.

    [[nodiscard]] bool may_lie_in(TriangleId id) const {
      return is_eager || filter.has_site_in(id);
    }
    bool clip(const EmbeddedRoot<Metric>& root, HalfEdgeId entry, Point& left, Point& right) const {
      return filter.clip(root, entry, left, right);
    }
  };

  struct InPocket : Logged<PocketLog> {
    static constexpr Pacing kPacing = Pacing::kExhaustive;

    const HalfEdges& mesh;
    Pocket pocket;

    static bool may_lie_in(TriangleId /*mouth*/) { return true; }
    [[nodiscard]] bool may_enter(TriangleId triangle) const {
      return pocket.holds(mesh.pocket(triangle).rank);
    }
  };

  /// A pocket that the search from the sites came up to, and did not enter.
  struct ClosedPocket {
    std::uint32_t first_rank;
    HalfEdgeId entry;
    Lazy<PocketLog> log = {};
  };

  /// Fills the log. False if the search gave up.
  bool spread_from(const DominanceFilter<Metric>& filter) {
    SearchState<Metric> state;  // Too large to keep in the pool.
    FromSites goal{{{}, log_.emplace(space_, 0, mesh_.triangles()), state},
                   filter,
                   !space_.policy.uses(SpeedUp::kLazyPockets)};
    ConeSearch search(space_, goal, &state);
    for (const Site& site : filter.kept()) {
      stop_point(4);
      search.add_source(site.place, 0, ids_.add(site.id));
    }
    if (!search.run(space_.policy.static_map_steps(ids_.size())))
      return give_up(GiveUp::kStaticMapSteps);
    log_->close(std::move(state.roots));
    return true;
  }

  void find_closed_pockets() {
    for (HalfEdgeId id{0}; raw(id) < 2 * mesh_.edges(); id = HalfEdgeId{raw(id) + 1}) {
      const TriangleId inner = mesh_[id].triangle;
      if (mesh_[id].is_inward && log_->count(inner) == 0 &&
          log_->count(mesh_[reverse(id)].triangle) > 0)
        closed_.push_back({mesh_.pocket(inner).first, id});
    }
    std::ranges::sort(closed_, {}, &ClosedPocket::first_rank);
  }

  [[nodiscard]] const ClosedPocket& closed_pocket_of(TriangleId triangle) const {
    const std::uint32_t rank = mesh_.pocket(triangle).rank;
    const auto next = std::ranges::upper_bound(closed_, rank, {}, &ClosedPocket::first_rank);
    NEARWAY_ASSERT(next != closed_.begin());
    return next[-1];
  }

  /// Searches the closed pocket that holds a triangle, once.
  const PocketLog& open_pocket_of(TriangleId triangle) const {
    const ClosedPocket& closed = closed_pocket_of(triangle);
    const TriangleId outside = mesh_[reverse(closed.entry)].triangle;
    return closed.log.get([&] {
      const Pocket pocket = mesh_.pocket(mesh_[closed.entry].triangle);
      PocketLog log(space_, pocket.first, pocket.last - pocket.first + 1);
      const auto state = space_.states.borrow();
      InPocket goal{{{}, log, *state}, mesh_, pocket};
      ConeSearch search(space_, goal, state.get());
      log_->for_each(outside, [&](const auto& cone) { search.carry_on(cone, closed.entry); });
      search.run();
      log.close(state->roots);
      if (space_.policy.checks_invariants()) check(log, pocket);
      return log;
    });
  }

  /// `covered` has the ranks that the log covers. With no pocket, that is all of them.
  void check(const auto& log, const Pocket& covered) const {
    for (TriangleId id{0}; raw(id) < mesh_.triangles(); id = TriangleId{raw(id) + 1}) {
      const Pocket& pocket = mesh_.pocket(id);
      if (!covered.holds(pocket.rank)) continue;
      // In a lone triangle, every site is pruned.
      if (log.count(id) == 0 && mesh_.edges() > 0) {
        NEARWAY_CHECK(covered.is_no_pocket() && !closed_.empty() &&
                      closed_[0].first_rank <= pocket.rank);
        NEARWAY_CHECK(mesh_.pocket(mesh_[closed_pocket_of(id).entry].triangle).holds(pocket.rank));
      }
      log.for_each(id, [&](const ConeView<Metric>& cone) {
        NEARWAY_CHECK(raw(cone.root.source) < ids_.size());
        NEARWAY_CHECK(cone.is_all_round() || is_left_of<Metric>(cone.root, cone.left, cone.right));
      });
    }
  }

  const SearchSpace<Metric>& space_;
  const MeasuredMesh<Metric>& mesh_;
  std::size_t most_sites_ = space_.policy.static_map_sites();
  IdVector<SourceId, SiteId> ids_;
  std::optional<MainLog> log_;        ///< None if the search gave up.
  std::vector<ClosedPocket> closed_;  ///< In the order of their ranks.
  std::optional<ByTriangle<KdTree<Metric>>> pruned_;
};

}  // namespace nearway
