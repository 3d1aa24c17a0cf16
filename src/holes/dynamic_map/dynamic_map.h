// The dynamic shortest-path map: the nearest site to every point, kept as the windows of a
// wavefront from all the sites.
//
// An insertion spreads only where it wins. A deletion takes out the site's windows, and fills the
// gaps from what surrounds them. So an update costs in proportion to what changes owner.
#pragma once

#include <span>
#include <vector>

#include "holes/dynamic_map/cone_lookup.h"
#include "holes/dynamic_map/wavefront.h"
#include "search/collector.h"

namespace nearway {

template <class Metric, class Listener>
class Gaps;

template <class Metric>
class DynamicMap {
 public:
  /// All must outlive the map. Whenever the sites change, the next call must be `update`.
  DynamicMap(const MeasuredMesh<Metric>& mesh, const Policy& policy,
             const SiteLocator<Metric>& sites);
  DynamicMap(const DynamicMap&) = delete;
  DynamicMap& operator=(const DynamicMap&) = delete;

  /// Takes the locator's sources that have gone, and those that are new.
  void update(std::span<const Site> removed, std::span<const Site> inserted);

  /// Offers the nearest site.
  void search(Place query, Collector<Neighbor>& found) const;

  /// The distance from a vertex to its nearest site.
  [[nodiscard]] double distance(VertexId vertex) const { return wave_.label(vertex).distance; }

  /// The number of windows on a triangle's sides, which a query there may have to go through.
  [[nodiscard]] std::size_t windows_round(TriangleId triangle) const {
    std::size_t count = 0;
    for (const HalfEdgeId exit : mesh_.exits(triangle)) {
      if (exit != kNo<HalfEdgeId>) count += wave_.list(edge_of(exit)).size();
    }
    return count;
  }

 private:
  friend class Wavefront<Metric, DynamicMap>;

  /// Where one source's paths have been. Other sources have since won some of these.
  struct Trace {
    std::vector<EdgeId> edges;
    std::vector<VertexId> vertices;
  };

  void on_window(const Window& window);
  void on_label(VertexId vertex, SourceId source);

  void add(const Site& source);
  void withdraw(const Site& source, Gaps<Metric, DynamicMap>& gaps);
  void spread();
  void check() const;

  const MeasuredMesh<Metric>& mesh_;
  const Policy& policy_;
  const SiteLocator<Metric>& sites_;
  IdVector<SourceId, Trace> traces_;
  Wavefront<Metric, DynamicMap> wave_;
  ConeLookup<Metric> lookup_;
};

}  // namespace nearway
