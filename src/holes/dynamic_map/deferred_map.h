// A dynamic map whose updates wait until a query needs it. An update costs the map a whole cell,
// and a cone search among evenly spread sites covers far less. So queries may do without the map
// until they have spent what bringing it up to date would cost.
#pragma once

#include <algorithm>
#include <map>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "base/lazy.h"
#include "holes/dynamic_map/dynamic_map.h"
#include "search/engine.h"

namespace nearway {

template <class Metric>
class DeferredMap {
 public:
  /// For the sites of that tree. All must outlive this.
  DeferredMap(const MeasuredMesh<Metric>& mesh, const Policy& policy, const KdTree<Metric>& sites)
      : mesh_(mesh), policy_(policy), sites_(sites) {}

  /// These two must follow each change to the tree.
  void insert(std::span<const Site> sites, Clock now) {
    note_updates(sites.size(), now);
    if (!map_ && sites_.size() < 2 * sites.size()) locator_.reset();
    SiteLocator<Metric>* locator = locator_.find();
    for (std::size_t i = 0; locator != nullptr && i < sites.size(); ++i) {
      const std::optional<Site> source = locator->insert(sites[i]);
      if (source && map_) inserted_.emplace(source->id, *source);
    }
  }
  void remove(const Site& site, Clock now) {
    note_updates(1, now);
    if (locator_.find() == nullptr) return;
    const std::optional<Site> source = locator_.find()->remove(site);
    if (source && map_ && inserted_.erase(source->id) == 0) removed_.push_back(*source);
  }

  /// The locator is always up to date.
  [[nodiscard]] const SiteLocator<Metric>& locator() const {
    return locator_.get([&] { return SiteLocator<Metric>(mesh_, sites_.sites()); });
  }

  /// The map, if it was up to date before this batch. Methods may name different sites that tie, so
  /// a query must not choose the map just because another thread has had it built.
  [[nodiscard]] const DynamicMap<Metric>* if_current(Clock now) const {
    const Clock* since = current_since_.find();
    return since != nullptr && *since < now ? map_.get() : nullptr;
  }

  /// The map, brought up to date.
  [[nodiscard]] const DynamicMap<Metric>& get(Clock now) const {
    current_since_.get([&] {
      // Should this be stopped, or memory run out, the next query starts afresh.
      std::unique_ptr<DynamicMap<Metric>> map = std::move(map_);
      const std::vector<Site> removed = std::exchange(removed_, {});
      std::vector<Site> inserted;
      for (const auto& [id, source] : std::exchange(inserted_, {})) inserted.push_back(source);
      if (map) map->update(removed, inserted);
      map_ = map ? std::move(map) : std::make_unique<DynamicMap<Metric>>(mesh_, policy_, locator());
      return now;
    });
    return *map_;
  }

  /// The steps that queries may spend in place of the map, as that stood at the last update.
  [[nodiscard]] double credit() const { return credit_; }
  /// The share of the sites that has changed since there were last queries.
  [[nodiscard]] double last_change() const { return last_change_; }
  [[nodiscard]] Clock updated_at() const { return updated_at_; }
  void spend(std::size_t steps) const { account_.spend(steps); }

 private:
  void note_updates(std::size_t updates, Clock now) {
    if (current_since_.find() != nullptr) {
      current_since_.reset();
      stale_ = 0;
      account_.clear();
    }
    const double change = static_cast<double>(updates) / (sites_.size() + 1.0);
    last_change_ = change + (std::exchange(updated_at_, now) == now ? last_change_ : 0);
    stale_ = std::min(1.0, stale_ + change);
    credit_ = policy_.map_credit(stale_, sites_.size(), account_);
    if (!map_ || !policy_.starts_map_again(stale_)) return;
    map_.reset();
    inserted_.clear();
    removed_.clear();
  }

  const MeasuredMesh<Metric>& mesh_;
  const Policy& policy_;
  const KdTree<Metric>& sites_;
  Lazy<SiteLocator<Metric>> locator_;

  /// The time at which the map was brought up to date, if it still is. Building this guards the
  /// map, and the sources that the map has yet to hear of.
  Lazy<Clock> current_since_;
  mutable std::unique_ptr<DynamicMap<Metric>> map_;
  mutable std::map<SiteId, Site> inserted_;
  mutable std::vector<Site> removed_;

  double stale_ = 1;  ///< The share of the map that updates have made stale, from 0 to 1.
  double last_change_ = 0;
  Clock updated_at_ = 0;
  double credit_ = 0;
  Account account_;
};

}  // namespace nearway
