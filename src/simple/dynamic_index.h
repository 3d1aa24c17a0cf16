#pragma once

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "base/lazy.h"
#include "simple/policy.h"
#include "simple/set_search.h"

namespace nearway {

/// The fully dynamic index (Theorem 23): one set, which keeps its sites in groups of about √n.
///
/// A long run of updates with no query between them costs more than a new set. So the set is then
/// dropped for a plain list of its sites, and built again when a query needs it.
template <class Metric>
class DynamicIndex final : public OnlineSearch {
 public:
  DynamicIndex(const SimplePolygon<Metric>& polygon, bool shortcut) : search_(polygon, shortcut) {}

  void insert(std::span<const Site> sites, Clock now) override {
    if (SiteSet<Metric>* set = set_to_update(sites.size(), now)) {
      for (const Site& site : sites) set->insert(site, now);
      return;
    }
    if (2 * removed_.size() > listed_.size()) strike_removed();
    listed_.insert(listed_.end(), sites.begin(), sites.end());
    // A call that brings most of the sites builds their set at once, on its own threads.
    if (2 * sites.size() > listed_.size()) build_set();
  }

  void remove(const Site& site, Clock now) override {
    if (SiteSet<Metric>* set = set_to_update(1, now)) return set->remove(site, now);
    removed_.push_back(site.id);
  }

  void search(Place query, Clock now, Collector<Neighbor>& found) const override {
    search_(std::array{build_set()}, query, now, found);
  }

  void search_each(std::span<const Place> queries, double max_distance, Clock now,
                   std::span<Neighbor> nearest) const override {
    search_.each(std::array{build_set()}, queries, max_distance, now, nearest);
  }

 private:
  /// Counts that many more updates. Returns the set if it is worth updating, and otherwise null:
  /// the sites are then in the list.
  SiteSet<Metric>* set_to_update(std::size_t updates, Clock now) {
    SiteSet<Metric>* set = set_.find();
    if (set == nullptr) return nullptr;
    if (std::exchange(updated_at_, now) != now) run_ = 0;
    run_ += updates;
    if (run_ <= simple::kShortRun + set->size() / simple::kSitesPerUpdate) return set;
    listed_ = set->straight().sites();
    set_.reset();
    run_ = 0;
    return nullptr;
  }

  /// Returns the set, which is built from the list if there is none. The list outlasts a build
  /// that is stopped.
  const SiteSet<Metric>* build_set() const {
    return &set_.get([&] {
      strike_removed();
      SiteSet<Metric> set(search_.polygon(), listed_);
      listed_ = std::vector<Site>();
      return set;
    });
  }

  void strike_removed() const {
    if (removed_.size() == listed_.size()) {
      listed_.clear();
    } else {
      std::ranges::sort(removed_);
      std::erase_if(listed_,
                    [&](const Site& s) { return std::ranges::binary_search(removed_, s.id); });
    }
    removed_ = std::vector<SiteId>();
  }

  SetSearch<Metric> search_;
  Lazy<SiteSet<Metric>> set_;
  /// While there is no set, the live sites are those listed and not removed. Of all queries, only
  /// the one that builds the set touches these.
  mutable std::vector<Site> listed_;
  mutable std::vector<SiteId> removed_;
  /// The time of the set's last update, and how many updates it has had at that time.
  Clock updated_at_ = 0;
  std::size_t run_ = 0;
};

}  // namespace nearway
