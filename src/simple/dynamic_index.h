#pragma once

#include <array>

#include "simple/set_search.h"

namespace nearway {

/// The fully dynamic index (Theorem 23): one set, which keeps its sites in groups of about √n.
template <class Metric>
class DynamicIndex final : public OnlineSearch {
 public:
  DynamicIndex(const SimplePolygon<Metric>& polygon, bool shortcut)
      : search_(polygon, shortcut), set_(polygon, {}) {}

  void insert(std::span<const Site> sites, Clock now) override {
    if (set_.straight().is_outgrown_by(sites.size())) {
      set_ = SiteSet<Metric>(search_.polygon(), set_.straight().sites_with(sites));
    } else {
      for (const Site& site : sites) set_.insert(site, now);
    }
  }

  void remove(const Site& site, Clock now) override { set_.remove(site, now); }

  void search(Place query, Clock now, Collector<Neighbor>& found) const override {
    search_(std::array{&set_}, query, now, found);
  }

  void search_each(std::span<const Place> queries, double max_distance, Clock now,
                   std::span<Neighbor> nearest) const override {
    search_.each(std::array{&set_}, queries, max_distance, now, nearest);
  }

 private:
  SetSearch<Metric> search_;
  SiteSet<Metric> set_;
};

}  // namespace nearway
