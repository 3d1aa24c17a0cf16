// A set of sites in a simple polygon. Every kind of index is made of these, and differs only in
// how many it keeps and which sites it puts in each.
#pragma once

#include <span>
#include <utility>
#include <vector>

#include "simple/forest_tree.h"

namespace nearway {

template <class Metric>
class SiteSet {
 public:
  SiteSet(const SimplePolygon<Metric>& polygon, std::vector<Site> sites)
      : polygon_(&polygon), straight_(std::move(sites)) {}

  [[nodiscard]] std::size_t size() const { return straight_.size(); }

  /// For the shortcut.
  [[nodiscard]] const KdTree<Metric>& straight() const { return straight_; }

  /// Built when the shortcut first fails.
  [[nodiscard]] const ForestTree<Metric>& forests() const {
    return forests_.get([&] { return ForestTree<Metric>(*polygon_, straight_.sites()); });
  }

  /// In these two, the forests change while the k-d tree's route comes from memory.
  void insert(const Site& site, Clock now) {
    straight_.insert(site, [&](auto /*route*/) {
      if (ForestTree<Metric>* built = forests_.find()) built->insert(site, now);
    });
  }

  void remove(const Site& site, Clock now) {
    straight_.remove(site, [&](auto /*route*/) {
      if (ForestTree<Metric>* built = forests_.find()) built->remove(site, now);
    });
  }

 private:
  const SimplePolygon<Metric>* polygon_;
  KdTree<Metric> straight_;
  Lazy<ForestTree<Metric>> forests_;
};

template <class Metric>
using SiteSets = std::span<const SiteSet<Metric>* const>;

}  // namespace nearway
