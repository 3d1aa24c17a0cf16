// The nearest site that a filter admits, in a simple polygon.
//
// A tree over the values breaks the admitted sites into O(n^(1 - 1/d)) nodes, for d values, and
// each node builds a set of sites when a query first needs it. A set costs nothing in m, which is
// what makes this affordable. Values that vary smoothly in space rarely get that far: a tree over
// the places, which skips by value too, goes first as the shortcut.
#pragma once

#include <array>
#include <vector>

#include "index/set_search.h"
#include "index/value_tree.h"

namespace nearway {

template <class Metric>
class SetCatalog final : public Catalog {
 public:
  SetCatalog(SetSearch<Metric> search, const ValuedSites& sites)
      : search_(search), by_place_(sites, SplitBy::kPlace) {}

  void search(Place query, Filter filter, Collector<Neighbor>& found) const override {
    thread_local StraightOrder<Metric> order;
    if (search_.tries_shortcut) {
      order.start(by_place_, query.point, filter);
      if (shortcut(order, query, found)) return;
    }
    const ByValue& by_value = by_value_.get([&] { return ByValue(by_place_.table()); });
    order.start(by_value.tree, query.point, filter);
    while (!order.is_done() && found.wants(order.distance())) {
      const auto item = order.pop();
      if (item.is_site) {
        measure(by_value.tree.table().sites[item.index], query, found);
      } else if (by_value.tree.admits_all(filter, item.index)) {
        search_node(by_value, item.index, query, found);
      } else {
        order.open(item.index);
      }
    }
  }

 private:
  static constexpr int kMostSteps = 512;
  static constexpr int kStepsPerSite = 16;

  struct ByValue {
    explicit ByValue(const ValuedSites& sites)
        : tree(sites, SplitBy::kValue), sets(tree.nodes().size()) {}

    ValueTree<Metric> tree;
    std::vector<Lazy<SiteSet<Metric>>> sets;
  };

  void measure(const Site& site, Place query, Collector<Neighbor>& found) const {
    found.offer({site.id, search_.polygon.distance(site.place, query)});
  }

  bool shortcut(StraightOrder<Metric>& order, Place query, Collector<Neighbor>& found) const {
    for (int steps = 0; !order.is_done() && found.wants(order.distance()); ++steps) {
      if (steps > kMostSteps) return false;
      if (const Site* site = order.step()) {
        measure(*site, query, found);
        steps += kStepsPerSite;
      }
    }
    return true;
  }

  void search_node(const ByValue& by_value, std::uint32_t node, Place query,
                   Collector<Neighbor>& found) const {
    const SiteSet<Metric>& set = by_value.sets[node].get([&] {
      const std::span<const Site> sites = by_value.tree.sites(node);
      return SiteSet<Metric>(search_.polygon, {sites.begin(), sites.end()});
    });
    thread_local Collector<Neighbor> nearer;
    nearer.start({.max_distance = found.limit()});
    search_(std::array{&set}, query, 0, nearer);
    for (const Neighbor& neighbor : nearer.finish()) found.offer(neighbor);
  }

  SetSearch<Metric> search_;
  ValueTree<Metric> by_place_;
  Lazy<ByValue> by_value_;
};

}  // namespace nearway
