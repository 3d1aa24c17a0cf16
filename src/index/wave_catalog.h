// The nearest sites that a filter admits, in a component with holes. A wavefront for each subset
// would cost Ω(m), so the search goes outward from the query, toward the admitted sites.
#pragma once

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "index/by_triangle.h"
#include "index/value_tree.h"
#include "index/wave_searcher.h"

namespace nearway {

template <class Metric>
class WaveCatalog final : public Catalog {
 public:
  WaveCatalog(const Portals& portals, const ValuedSites& sites, bool shortcut)
      : portals_(portals),
        shortcut_(shortcut),
        by_place_(sites, SplitBy::kPlace),
        by_value_(sites, SplitBy::kValue),
        trees_(portals, sites.sites, [&](std::span<const std::uint32_t> positions) {
          ValuedSites own{sites.widths};
          for (const std::uint32_t i : positions) own.append(sites, i);
          return ValueTree<Metric>(own, SplitBy::kPlace);
        }) {}

  /// Here any number of sites may be wanted.
  void search(Place query, Filter filter, Collector<Neighbor>& found) const override {
    if (shortcut_ && sees_nearest(query, filter, found)) return;
    found.restart();
    const Admitted goal(*this, filter);
    const std::size_t k = std::min(found.wanted().k, goal.most());
    if (k == 0) return;
    Outward<Metric>::of_this_thread()
        .run(portals_, query, goal, {k, found.wanted().max_distance})
        .offer_to(found);
  }

  /// The first `most` that are found.
  [[nodiscard]] std::vector<Site> admitted(Filter filter, std::size_t most) const {
    std::vector<Site> sites;
    for (std::vector<std::uint32_t> stack{0}; !stack.empty() && sites.size() < most;) {
      const std::uint32_t id = stack.back();
      stack.pop_back();
      if (!by_value_.may_admit(filter, id)) continue;
      const auto& node = by_value_.nodes()[id];
      if (node.first_half != 0) {
        stack.insert(stack.end(), {node.first_half, node.first_half + 1});
        continue;
      }
      for (std::uint32_t i = node.begin; i < node.end; ++i) {
        if (by_value_.admits(filter, i)) sites.push_back(by_value_.table().sites[i]);
      }
    }
    return sites;
  }

 private:
  class Admitted final : public Goal {
   public:
    Admitted(const WaveCatalog& catalog, Filter filter)
        : catalog_(catalog), filter_(filter), few_(catalog.admitted(filter, kMany)) {
      for (const Site& site : few_) {
        embedded_.push_back(Metric::embed(site.place.point));
        ranks_.push_back(catalog.portals_.pocket(site.place.triangle).rank);
      }
    }

    /// There are no more than this.
    [[nodiscard]] std::size_t most() const {
      return few_.size() < kMany ? few_.size() : Wanted::kAll;
    }

    void visit(TriangleId triangle, Beam& beam) const override {
      const ValueTree<Metric>* tree = catalog_.trees_.find(triangle);
      if (tree == nullptr) return;
      for (order().start(*tree, beam.centre(), filter_); beam.wants(order().distance());) {
        if (const Site* site = order().step()) beam.offer(*site);
      }
    }

    [[nodiscard]] bool may_lie_in(const Pocket& pocket) const override {
      if (few_.size() >= kMany) return catalog_.trees_.meets(pocket);
      return std::ranges::any_of(ranks_, [&](std::uint32_t rank) { return pocket.holds(rank); });
    }

    [[nodiscard]] double remaining(VertexId vertex) const override {
      const Point point = catalog_.portals_.point(vertex);
      if (few_.size() < kMany) {
        const auto from = Metric::embed(point);
        double least = kInfinity;
        for (const auto& site : embedded_) least = std::min(least, squared_chord(site, from));
        return Metric::distance_of(std::sqrt(least));
      }
      for (order().start(catalog_.by_place_, point, filter_);;) {
        const auto item = order().pop();
        if (item.is_site) return Metric::distance_of(std::sqrt(item.squared_chord));
        order().open(item.index);
      }
    }

    [[nodiscard]] const Site* only() const override {
      return few_.size() == 1 ? few_.data() : nullptr;
    }

   private:
    static constexpr std::size_t kMany = 256;

    const WaveCatalog& catalog_;
    Filter filter_;
    std::vector<Site> few_;
    std::vector<std::uint32_t> ranks_;
    std::vector<typename Metric::Vector> embedded_;
  };

  static StraightOrder<Metric>& order() {
    thread_local StraightOrder<Metric> order;
    return order;
  }

  bool sees_nearest(Place query, Filter filter, Collector<Neighbor>& found) const {
    constexpr int kMostSteps = 128;
    order().start(by_place_, query.point, filter);
    for (int steps = 0; !order().is_done() && found.wants(order().distance()); ++steps) {
      if (steps == kMostSteps) return false;
      const Site* site = order().step();
      if (site == nullptr) continue;
      if (!sees(portals_.component(), query, site->place, kLongestWalk)) return false;
      found.offer({site->id, Metric::distance(site->place.point, query.point)});
    }
    return true;
  }

  const Portals& portals_;
  bool shortcut_;
  ValueTree<Metric> by_place_;
  ValueTree<Metric> by_value_;
  ByTriangle<ValueTree<Metric>> trees_;
};

}  // namespace nearway
