// The nearest sites of an index whose sites come and go. `Policy::plan` says which of these methods
// a query tries:
//
//   the shortcut      the straight-line nearest sites, if the query sees them
//   on-demand search  a cone search from the query, while few queries would share a map
//   the static map    the nearest site. It is built anew after any update
//   the dynamic map   the same, but mended after updates. It never gives up
//
// For several sites, a cone search is steered by the distance field in place of the static map, or
// else by the dynamic map. A large batch among few sites is answered by a wave from each.
#pragma once

#include <span>
#include <utility>
#include <vector>

#include "holes/batch/corner_lists.h"
#include "holes/batch/site_waves.h"
#include "holes/core/sample.h"
#include "holes/dynamic_map/deferred_map.h"
#include "holes/static_map/distance_field.h"
#include "holes/static_map/static_map.h"
#include "mesh/line_of_sight.h"
#include "search/backoff.h"
#include "search/engine.h"

namespace nearway {

template <class Metric>
class OnlineIndex final : public OnlineSearch {
 public:
  OnlineIndex(const SearchSpace<Metric>& space, bool allows_shortcuts,
              std::span<const Site> sites = {})
      : space_(space), allows_shortcuts_(allows_shortcuts), straight_({}, space.policy.switches()) {
    insert(sites, 0);
  }

  void insert(std::span<const Site> sites, Clock now) override {
    forget();
    if (straight_.is_outgrown_by(sites.size())) {
      straight_ = KdTree<Metric>(straight_.sites_with(sites), space_.policy.switches());
    } else {
      for (const Site& site : sites) straight_.insert(site);
    }
    dynamic_map_.insert(sites, now);
  }

  void remove(const Site& site, Clock now) override {
    forget();
    straight_.remove(site);
    dynamic_map_.remove(site, now);
  }

  void search(Place query, Clock now, Collector<Neighbor>& found) const override {
    Run(*this, found.wanted(), now).search(query, found);
  }

  void search_each(std::span<const Place> queries, double max_distance, Clock now,
                   std::span<Neighbor> nearest) const override {
    Run run(*this, {1, max_distance}, now);
    collect_each(queries, max_distance, nearest,
                 [&](Place query, Collector<Neighbor>& found) { run.search(query, found); });
  }

  [[nodiscard]] std::optional<NeighborLists> search_together(std::span<const Place> queries,
                                                             Wanted wanted) const override {
    const std::size_t k = std::min(wanted.k, straight_.size());
    if (!allows_shortcuts_ || !space_.policy.tries_waves(straight_.size(), queries.size(), k))
      return std::nullopt;
    const double share = Policy::steered_share(wanted.k);
    const auto most_steps =
        static_cast<std::size_t>(space_.policy.steered_query_steps(queries.size(), k) / share);
    const double steps =
        share * sampled_steps(queries.size(), [&](std::size_t i) {
          NearestSites<Metric, SiteLocator<Metric>> goal(dynamic_map_.locator(),
                                                         {k, wanted.max_distance});
          return search_from(space_, queries[i], goal, most_steps).value_or(most_steps);
        });
    return by_site_waves(space_, straight_.sites(), queries, wanted, steps,
                         [](std::size_t /*query*/, std::size_t /*site*/) { return true; });
  }

 private:
  /// A structure for the present sites, and when it was built. Methods may name different sites
  /// that tie, so a query must not choose one just because another thread has had it built.
  template <class T>
  class Dated {
   public:
    [[nodiscard]] bool is_built_before(Clock now) const {
      return built_.find() != nullptr && built_.find()->time < now;
    }
    [[nodiscard]] const T& get(const OnlineIndex& index, Clock now) const {
      const auto build = [&] {
        index.dynamic_map_.spend(index.space_.policy.static_map_charge(index.straight_.size()));
        return Built{now, T(index.space_, index.straight_.sites())};
      };
      return built_.get(build).value;
    }
    void reset() { built_.reset(); }

   private:
    struct Built {
      Clock time;
      T value;
    };
    Lazy<Built> built_;
  };

  /// One thread's run of queries, which all want the same and so share a plan.
  class Run {
   public:
    Run(const OnlineIndex& index, Wanted wanted, Clock now)
        : index_(index),
          policy_(index.space_.policy),
          now_(now),
          queries_(now - std::min(now, index.dynamic_map_.updated_at())),
          current_map_(index.dynamic_map_.if_current(now)),
          plan_(policy_.plan({index.allows_shortcuts_, index.straight_.size(), queries_,
                              wanted.k == 1 ? index.static_map_.is_built_before(now)
                                            : index.field_.is_built_before(now),
                              current_map_ != nullptr, index.dynamic_map_.credit(),
                              index.dynamic_map_.last_change()},
                             wanted.k, wanted.max_distance < kInfinity)) {}

    void search(Place query, Collector<Neighbor>& found) {
      if (index_.straight_.size() == 0) return;
      if (plan_.static_map_first && by_static_map(query, found)) return;
      const auto shortcut = [&] { return by_shortcut(query, found); };
      if (plan_.shortcut && !has_few_windows(query) &&
          (plan_.backs_off ? backoff_.attempt(shortcut) : shortcut()))
        return;
      found.restart();
      if (plan_.on_demand_steps > 0 && by_on_demand_search(query, found)) return;
      if (plan_.static_map_last && by_static_map(query, found)) return;
      by_dynamic_map(query, found);
    }

   private:
    [[nodiscard]] bool has_few_windows(Place query) const {
      return plan_.map_before_shortcut &&
             current_map_->windows_round(query.triangle) <= Policy::kFewWindows;
    }

    bool by_shortcut(Place query, Collector<Neighbor>& found) {
      candidates_.start(found.wanted());
      std::size_t branches = 0;
      const std::size_t most_branches = policy_.shortcut_branches(found.wanted().k);
      index_.straight_.near(
          query.point,
          [&](double distance) {
            return candidates_.wants(distance) && ++branches < most_branches;
          },
          [&](const Site& site) {
            candidates_.offer({&site, Metric::distance(site.place.point, query.point)});
          });
      if (branches >= most_branches) return give_up(GiveUp::kShortcutCandidates);
      const Component& component = index_.space_.mesh.component();
      for (const auto& [site, distance] : candidates_.finish()) {
        if (!sees<Metric>(component, query, site->place, policy_.shortcut_walk()))
          return give_up(GiveUp::kShortcutSight);
        found.offer({site->id, distance});
      }
      return true;
    }

    bool by_static_map(Place query, Collector<Neighbor>& found) const {
      if (found.wanted().k == 1) return index_.static_map_.get(index_, now_).search(query, found);
      const DistanceField<Metric>& field = index_.field_.get(index_, now_);
      if (field.is_known()) steered_by(field, query, found);
      return field.is_known();
    }

    void steered_by(const auto& field, Place query, Collector<Neighbor>& found) const {
      const auto repays = [&] {
        const auto [spread, reach] = index_.lists_.survey(index_.straight_, found.wanted().k);
        return policy_.repay_lists(queries_, spread, found.wanted().max_distance < reach);
      };
      const bool uses_lists = plan_.corner_lists && repays();
      index_.lists_.search(index_.dynamic_map_.locator(), field, uses_lists, query, found);
    }

    bool by_on_demand_search(Place query, Collector<Neighbor>& found) const {
      NearestSites<Metric, SiteLocator<Metric>> goal(index_.dynamic_map_.locator(), found.wanted());
      ConeSearch search(index_.space_, goal);
      search.add_source(query);
      const bool is_done = search.run(plan_.on_demand_steps);
      index_.dynamic_map_.spend(search.state().steps);
      if (is_done) goal.best.offer_to(found);
      return is_done || give_up(GiveUp::kOnDemandSteps);
    }

    void by_dynamic_map(Place query, Collector<Neighbor>& found) const {
      const DynamicMap<Metric>& map = index_.dynamic_map_.get(now_);
      found.wanted().k == 1 ? map.search(query, found) : steered_by(map, query, found);
    }

    const OnlineIndex& index_;
    const Policy& policy_;
    Clock now_;
    std::uint64_t queries_;  ///< Since the last update.
    const DynamicMap<Metric>* current_map_;
    QueryPlan plan_;
    Backoff backoff_;
    Collector<NearbySite> candidates_;
  };

  void forget() {
    static_map_.reset();
    field_.reset();
    lists_.clear();
  }

  const SearchSpace<Metric>& space_;
  bool allows_shortcuts_;
  KdTree<Metric> straight_;  ///< All the sites, by straight lines.
  Dated<StaticMap<Metric>> static_map_;
  Dated<DistanceField<Metric>> field_;
  DeferredMap<Metric> dynamic_map_{space_.mesh, space_.policy, straight_};
  CornerLists<Metric> lists_{space_};
};

}  // namespace nearway
