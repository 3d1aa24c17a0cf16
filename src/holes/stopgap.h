// While the shortest-path map is out of date, a query may search outward instead. An update costs
// the map a whole cell, and a query among evenly spread sites covers far less. So queries do
// without the map until they have spent what bringing it up to date would cost.
//
// What a query may spend depends only on the calls before its own, and never on threads.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <span>

#include "base/lazy.h"
#include "holes/outward/outward.h"
#include "holes/outward/tally.h"
#include "holes/site_trees.h"
#include "search/engine.h"

namespace nearway {

template <class Metric>
class Stopgap {
 public:
  /// For the sites of that tree. Both must outlive this.
  Stopgap(const Terrain<Metric>& terrain, const KdTree<Metric>& sites)
      : terrain_(terrain), sites_(sites) {}

  /// These two follow the tree's own.
  void insert(std::span<const Site> sites) {
    if (sites_.size() < 2 * sites.size()) trees_.reset();
    if (SiteTrees<Metric>* trees = trees_.find()) {
      for (const Site& site : sites) trees->insert(site);
    }
    owe(sites.size());
  }

  void remove(const Site& site) {
    if (SiteTrees<Metric>* trees = trees_.find()) trees->remove(site);
    owe(1);
  }

  /// Before an update, if the map is up to date.
  void settle() {
    share_ = 0;
    spent_ = 0;
  }

  /// In steps, for each of so many queries since the last update.
  [[nodiscard]] std::size_t allowance(Clock queries) const {
    return funds_ / std::max<Clock>(queries, 1);
  }

  /// False if it would take more steps.
  bool search(Place query, std::size_t most_steps, Collector<Neighbor>& found) const {
    if (most_steps < kFewestSteps) return false;
    Nearest goal{{},
                 trees_.get([&] { return SiteTrees<Metric>(terrain_.mesh(), sites_.sites()); }),
                 Tally(found.wanted())};
    Outward<Metric, Nearest> search(terrain_, goal);
    search.add_source(query);
    const bool is_done = search.run(most_steps);
    spent_ += search.known().steps;
    if (is_done) goal.tally.offer_to(found);
    return is_done;
  }

 private:
  /// What the whole map costs for each edge and each site, in the time of a step outward.
  static constexpr double kMapSteps = 48;
  /// A search with fewer seldom ends.
  static constexpr std::size_t kFewestSteps = 512;

  struct Nearest : Goal<Metric> {
    const SiteTrees<Metric>& trees;
    Tally tally;

    [[nodiscard]] double limit() const { return tally.limit(); }
    [[nodiscard]] bool may_lie_in(TriangleId mouth) const { return trees.meets(mouth); }
    void visit(TriangleId triangle, const Beam<Metric>& beam) {
      trees.visit(
          triangle, beam, [&] { return limit(); },
          [&](SiteId site, double distance) { tally.offer(site, distance); });
    }
  };

  void owe(std::size_t updates) {
    const auto sites = static_cast<double>(sites_.size());
    share_ = std::min(1.0, share_ + static_cast<double>(updates) / (sites + 1));
    const auto price =
        static_cast<std::size_t>(share_ * kMapSteps * (sites + terrain_.mesh().edges()));
    funds_ = price - std::min<std::size_t>(price, spent_);
  }

  const Terrain<Metric>& terrain_;
  const KdTree<Metric>& sites_;
  Lazy<SiteTrees<Metric>> trees_;
  /// Of the map, that is out of date.
  double share_ = 1;
  std::size_t funds_ = 0;
  mutable std::atomic<std::size_t> spent_ = 0;
};

}  // namespace nearway
