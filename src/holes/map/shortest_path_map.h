// The nearest site to every point of a component with holes, kept as a wave from all of them.
//
// An insertion spreads only where it wins. A deletion takes out the site's windows, and lights the
// gaps again from what surrounds them. So an update costs in proportion to what changes owner.
#pragma once

#include <map>
#include <span>
#include <unordered_map>
#include <utility>
#include <vector>

#include "holes/map/gaps.h"
#include "holes/map/lighting.h"
#include "holes/map/wave.h"
#include "holes/outward/terrain.h"
#include "holes/shared/corner_lists.h"
#include "holes/site_trees.h"
#include "search/engine.h"

namespace nearway {

template <class Metric>
class ShortestPathMap {
 public:
  ShortestPathMap(const Terrain<Metric>& terrain, std::span<const Site> sites);
  ShortestPathMap(const ShortestPathMap&) = delete;
  ShortestPathMap& operator=(const ShortestPathMap&) = delete;

  void update(std::span<const Site> removed, std::span<const Site> inserted);

  /// Offers the wanted sites to a collector that has just been started. `asked` counts the queries
  /// since the last update.
  void search(Place query, Clock asked, Collector<Neighbor>& found) const;

  /// How many a search for the nearest site goes through.
  [[nodiscard]] std::size_t windows_round(TriangleId triangle) const {
    std::size_t count = 0;
    for (const HalfEdgeId exit : mesh_.exits(triangle)) {
      if (exit != kNo<HalfEdgeId>) count += wave_.list(edge_of(exit)).size();
    }
    return count;
  }

 private:
  friend class Wave<Metric, ShortestPathMap>;
  class Several;

  /// The sites at one point, which share a wave. In `trees_` it is a Site whose id is its SourceId.
  struct Source {
    Place place;
    std::vector<SiteId> sites = {};
    /// Where its wave has been. Some of these have since been won by others.
    std::vector<EdgeId> edges = {};
    std::vector<VertexId> vertices = {};
  };

  void on_window(const Window& window);
  void on_label(VertexId vertex, SourceId source);

  /// Returns the sources that are new.
  std::vector<Site> add_sites(std::span<const Site> sites);
  void add_source(const Site& source);
  void remove_site(Source& source, SiteId id);
  void withdraw(SourceId id, Gaps<Metric, ShortestPathMap>& gaps);

  const Terrain<Metric>& terrain_;
  const HalfEdges& mesh_;
  IdVector<SourceId, Source> sources_;
  std::vector<SourceId> free_sources_;
  std::map<std::pair<double, double>, SourceId> at_point_;
  /// Where a site is among those of its source, unless it has always been the first.
  std::unordered_map<SiteId, std::size_t> ranks_;
  SiteTrees<Metric> trees_;
  Wave<Metric, ShortestPathMap> wave_;
  Lighting<Metric> lighting_;
  CornerLists lists_{terrain_.vertices()};
};

}  // namespace nearway
