// The nearest sites of an index whose sites come and go. `Policy::plan` says which of these methods
// a query tries:
//
//   the shortcut      the straight-line nearest sites, if the query sees them
//   the static map    the nearest of sites that have not changed
//   on-demand search  a cone search from the query, while the dynamic map is out of date
//   the dynamic map   the nearest site, or with a cone search the k nearest. It never gives up
#pragma once

#include <span>
#include <utility>
#include <vector>

#include "holes/batch/corner_lists.h"
#include "holes/dynamic_map/deferred_map.h"
#include "holes/static_map/static_map.h"
#include "mesh/line_of_sight.h"
#include "search/backoff.h"
#include "search/engine.h"

namespace nearway {

template <class Metric>
class OnlineIndex final : public OnlineSearch {
 public:
  OnlineIndex(const SearchSpace<Metric>& space, bool allows_shortcuts, std::vector<Site> sites = {})
      : space_(space),
        allows_shortcuts_(allows_shortcuts),
        straight_(std::move(sites), space.policy.switches()) {}

  void insert(std::span<const Site> sites, Clock now) override {
    note_update(now);
    if (straight_.is_outgrown_by(sites.size())) {
      straight_ = KdTree<Metric>(straight_.sites_with(sites), space_.policy.switches());
    } else {
      for (const Site& site : sites) straight_.insert(site);
    }
    dynamic_map_.insert(sites);
  }

  void remove(const Site& site, Clock now) override {
    note_update(now);
    straight_.remove(site);
    dynamic_map_.remove(site);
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

 private:
  /// One thread's run of queries, which all want the same and so share a plan.
  class Run {
   public:
    Run(const OnlineIndex& index, Wanted wanted, Clock now)
        : index_(index),
          policy_(index.space_.policy),
          now_(now),
          current_map_(index.dynamic_map_.if_current(now)),
          plan_(
              policy_.plan({index.allows_shortcuts_, index.straight_.size(), now, index.updated_at_,
                            current_map_ != nullptr, index.dynamic_map_.credit()},
                           wanted.k, wanted.max_distance < kInfinity)) {}

    void search(Place query, Collector<Neighbor>& found) {
      if (index_.straight_.size() == 0) return;
      if (plan_.static_map_first && by_static_map(query, found)) return;
      const auto shortcut = [&] { return by_shortcut(query, found); };
      if (plan_.shortcut && !has_few_windows(query) &&
          (plan_.backs_off ? backoff_.attempt(shortcut) : shortcut()))
        return;
      found.restart();
      if (plan_.static_map_second && by_static_map(query, found)) return;
      if (plan_.on_demand_steps > 0 && by_on_demand_search(query, found)) return;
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
      const auto build = [&] { return StaticMap<Metric>(index_.space_, index_.straight_.sites()); };
      return index_.static_map_.get(build).search(query, found);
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
      if (found.wanted().k == 1) return map.search(query, found);
      index_.lists_.search(index_.dynamic_map_.locator(), map, plan_.corner_lists, query, found);
    }

    const OnlineIndex& index_;
    const Policy& policy_;
    Clock now_;
    const DynamicMap<Metric>* current_map_;
    QueryPlan plan_;
    Backoff backoff_;
    Collector<NearbySite> candidates_;
  };

  void note_update(Clock now) {
    updated_at_ = now;
    static_map_.reset();
    lists_.clear();
  }

  const SearchSpace<Metric>& space_;
  bool allows_shortcuts_;
  Clock updated_at_ = 0;
  KdTree<Metric> straight_;  ///< All the sites, by straight lines.
  Lazy<StaticMap<Metric>> static_map_;
  DeferredMap<Metric> dynamic_map_{space_.mesh, space_.policy, straight_};
  CornerLists<Metric> lists_{space_};
};

}  // namespace nearway
