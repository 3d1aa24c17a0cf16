// A set of sites in a simple polygon. Every kind of index is made of such sets. The kinds differ
// only in how many sets they keep, and in which sites go in each.
#pragma once

#include <span>
#include <utility>
#include <vector>

#include "base/work.h"
#include "simple/forest_tree.h"

namespace nearway {

template <class Metric>
class SiteSet {
 public:
  SiteSet(const SimplePolygon<Metric>& polygon, std::vector<Site> sites)
      : polygon_(&polygon), straight_(std::move(sites), polygon.switches()) {}

  [[nodiscard]] std::size_t size() const { return straight_.size(); }

  /// The sites in a k-d tree that ignores the boundary, for the shortcut.
  [[nodiscard]] const KdTree<Metric>& straight() const { return straight_; }

  /// The sites in the decomposition. This tree is built when the shortcut first fails.
  [[nodiscard]] const ForestTree<Metric>& forests() const {
    return forests_.get([&] { return ForestTree<Metric>(*polygon_, straight_.sites()); });
  }

  /// `insert` and `remove` update the forests while the k-d tree's route is being prefetched.
  void insert(const Site& site, Clock now) {
    ++work_done.updates;
    straight_.insert(site, [&](auto /*route*/) {
      if (ForestTree<Metric>* built = forests_.find()) built->insert(site, now);
    });
  }

  void remove(const Site& site, Clock now) {
    ++work_done.updates;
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
