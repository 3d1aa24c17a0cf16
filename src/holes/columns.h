// The columns of a matrix, in a component with holes. One search reaches them all.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "base/threads.h"
#include "holes/by_triangle.h"
#include "holes/shared/hub_search.h"
#include "search/engine.h"

namespace nearway {

template <class Metric>
class Columns final : public Destinations {
 public:
  /// About how many steps a row takes without tangents.
  static std::size_t row_price(const Terrain<Metric>& terrain) {
    return 2 * terrain.mesh().edges();
  }

  /// The tangents may be null.
  Columns(const Terrain<Metric>& terrain, const Tangents<Metric>* tangents, std::vector<Site> sites)
      : terrain_(terrain),
        tangents_(tangents),
        sites_(std::move(sites)),
        lists_(ByTriangle<std::vector<Site>>::of_sites(terrain.mesh(), sites_,
                                                       [](std::vector<Site> own) { return own; })),
        ramps_(tangents != nullptr ? sites_.size() : 0) {
    parallel_for(ramps_.size(), 16,
                 [&](std::size_t i) { ramps_[i] = tangents->ramps(sites_[i].place); });
  }

  void measure(Place from, std::span<double> row) const override {
    Row goal(*this, row);
    if (tangents_ == nullptr) {
      search_outward(terrain_, from, goal);
      return;
    }
    std::vector<Ramp> on;
    typename Tangents<Metric>::template ToHubs<Row> past_all_hubs{goal, *tangents_, on};
    search_outward(terrain_, from, past_all_hubs);
    HubSearch<Metric>& hubs = HubSearch<Metric>::of_this_thread();
    hubs.run(
        *tangents_, on, [](HubId /*hub*/) { return 0.0; },
        [](HubId /*hub*/, double /*distance*/) { return kInfinity; });
    for (std::size_t i = 0; i < sites_.size(); ++i) {
      double shortest = row[sites_[i].id];
      for (const Ramp& ramp : ramps_[i])
        shortest = std::min(shortest, hubs.distance(ramp.hub) + ramp.length);
      row[sites_[i].id] = shortest;
    }
  }

 private:
  class Row : public Goal<Metric> {
   public:
    Row(const Columns& columns, std::span<double> row)
        : columns_(columns), row_(row), unreached_(columns.sites_.size()) {
      for (const Site& site : columns.sites_) row[site.id] = kInfinity;
    }

    [[nodiscard]] double limit() const { return unreached_ == 0 ? farthest_ : kInfinity; }
    [[nodiscard]] bool may_lie_in(TriangleId mouth) const { return columns_.lists_.meets(mouth); }
    static bool is_thorough() { return true; }

    void visit(TriangleId triangle, const Beam<Metric>& beam) {
      const std::vector<Site>* sites = columns_.lists_.find(triangle);
      if (sites == nullptr) return;
      for (const Site& site : *sites) {
        double& known = row_[site.id];
        if (beam.from.offset >= known || !beam.shines_on(site.place.point)) continue;
        unreached_ -= known == kInfinity ? 1 : 0;
        known = std::min(known, distance_via<Metric>(beam.from, site.place.point));
        farthest_ = std::max(farthest_, known);
      }
    }

   private:
    const Columns& columns_;
    std::span<double> row_;
    std::size_t unreached_;
    double farthest_ = 0;
  };

  const Terrain<Metric>& terrain_;
  const Tangents<Metric>* tangents_;
  std::vector<Site> sites_;
  ByTriangle<std::vector<Site>> lists_;
  std::vector<std::vector<Ramp>> ramps_;
};

}  // namespace nearway
