#pragma once

#include <memory>
#include <utility>
#include <vector>

#include "base/check.h"
#include "simple/set_search.h"

namespace nearway {

/// The insertion-only index (Corollary 24), by the logarithmic method of Bentley and Saxe (1980).
/// It keeps sets that never change, each at least twice the size of the next. An insertion carries
/// as a binary counter does, so a site moves O(log n) times.
template <class Metric>
class InsertOnlyIndex final : public OnlineSearch {
 public:
  InsertOnlyIndex(const SimplePolygon<Metric>& polygon, bool shortcut)
      : search_(polygon, shortcut) {}

  void insert(std::span<const Site> sites, Clock /*now*/) override {
    std::vector<Site> carried(sites.begin(), sites.end());
    for (; !sets_.empty() && sets_.back()->size() < 2 * carried.size(); sets_.pop_back()) {
      const std::vector<Site> older = sets_.back()->straight().sites();
      carried.insert(carried.end(), older.begin(), older.end());
    }
    sets_.push_back(std::make_unique<SiteSet<Metric>>(search_.polygon(), std::move(carried)));
    listed_.resize(sets_.size());
    listed_.back() = sets_.back().get();
  }

  void remove(const Site& /*site*/, Clock /*now*/) override {
    NEARWAY_FAULT("a removal reached an insertion-only index");
  }

  void search(Place query, Clock now, Collector<Neighbor>& found) const override {
    search_(listed_, query, now, found);
  }

  void search_each(std::span<const Place> queries, double max_distance, Clock now,
                   std::span<Neighbor> nearest) const override {
    search_.each(listed_, queries, max_distance, now, nearest);
  }

 private:
  SetSearch<Metric> search_;
  std::vector<std::unique_ptr<const SiteSet<Metric>>> sets_;
  std::vector<const SiteSet<Metric>*> listed_;
};

}  // namespace nearway
