// The dynamic shortest-path map: the nearest site to every point, kept as the windows of a
// wavefront from all the sites.
//
// An insertion spreads only where it wins. A deletion takes out the site's windows, and fills the
// gaps from what surrounds them. So an update costs in proportion to what changes owner.
#pragma once

#include <algorithm>
#include <functional>
#include <span>
#include <utility>
#include <vector>

#include "holes/dynamic_map/gaps.h"
#include "search/collector.h"

namespace nearway {

template <class Metric>
class DynamicMap {
 public:
  /// All must outlive the map. Whenever the sites change, the next call must be `update`.
  DynamicMap(const MeasuredMesh<Metric>& mesh, const Policy& policy,
             const SiteLocator<Metric>& sites)
      : mesh_(mesh),
        policy_(policy),
        sites_(sites),
        traces_(sites.sources().size()),
        wave_(mesh, policy, *this),
        lookup_(mesh, policy, wave_.lists(), sites) {
    for (SiteId id = 0; const auto& source : sites.sources()) {
      if (!source.sites.empty()) add({source.place, id});
      ++id;
    }
    wave_.run();
    if (policy_.checks_invariants()) check();
  }
  DynamicMap(const DynamicMap&) = delete;
  DynamicMap& operator=(const DynamicMap&) = delete;

  /// Takes the locator's sources that have gone, and those that are new.
  void update(std::span<const Site> removed, std::span<const Site> inserted) {
    traces_.resize(sites_.sources().size());
    Gaps gaps(mesh_, policy_, wave_, lookup_);
    for (const Site& source : removed) withdraw(source, gaps);
    gaps.find_empty_edges();
    for (const Site& source : inserted) add(source);
    gaps.fill();
    wave_.run();
    if (policy_.checks_invariants()) check();
  }

  /// Offers the nearest site.
  void search(Place query, Collector<Neighbor>& found) const {
    NEARWAY_ASSERT(found.wanted().k == 1);
    BestRoot<Metric> best(mesh_, query.point);
    for (const VertexId vertex : mesh_.vertices_of(query.triangle)) best(wave_.root(vertex));
    for (const HalfEdgeId exit : mesh_.exits(query.triangle)) {
      if (exit != kNo<HalfEdgeId>)
        lookup_.windows_near(reverse(exit), query.point, best.limit(), std::ref(best));
    }
    lookup_.sources_near(query.triangle, query.point, best.limit(), std::ref(best));
    if (best.length() == kInfinity)
      NEARWAY_FAULT("no window of the dynamic map reached a place in its own component");
    found.offer({sites_.sources()[best.root().source].sites.front(), best.length()});
  }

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

  /// Adds an id to a source's trace. Now and then it drops those that the source no longer holds,
  /// so that the trace follows the size of the source's cell and not its history.
  template <class Id>
  static void remember(std::vector<Id>& ids, Id id, auto is_held) {
    if (ids.size() == ids.capacity() && ids.size() >= 32) {
      std::ranges::sort(ids);
      ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
      std::erase_if(ids, [&](Id old) { return !is_held(old); });
      ids.reserve(2 * ids.size());
    }
    ids.push_back(id);
  }

  void on_window(const Window& window) {
    const SourceId id = window.root.source;
    remember(traces_[id].edges, edge_of(window.half_edge),
             [&](EdgeId edge) { return wave_.list(edge).has(id) || lookup_.may_recall(edge); });
    lookup_.add(window);
  }

  void on_label(VertexId vertex, SourceId source) {
    remember(traces_[source].vertices, vertex,
             [&](VertexId old) { return wave_.label(old).source == source; });
  }

  void add(const Site& source) {
    stop_point(8);
    mesh_.for_each_home(source.place, [&](TriangleId home) { lookup_.add(home, source); });
    wave_.add_source(source.place, static_cast<SourceId>(source.id));
  }

  void withdraw(const Site& source, Gaps<Metric, DynamicMap>& gaps) {
    const auto id = static_cast<SourceId>(source.id);
    const Trace trace = std::exchange(traces_[id], {});
    mesh_.for_each_home(source.place, [&](TriangleId home) {
      lookup_.remove(home, id);
      gaps.add_edges_in_line(home, {{source.place.point}});
    });
    for (const VertexId vertex : trace.vertices) {
      if (wave_.label(vertex).source != id) continue;
      mesh_.for_each_at(vertex,
                        [&](TriangleId at) { gaps.add_edges_in_line(at, wave_.root(vertex)); });
      wave_.label(vertex) = {};
      gaps.add(vertex);
    }
    for (const EdgeId edge : trace.edges) {
      wave_.list(edge).withdraw(id, [&](const Window& window) {
        stop_point(4);
        gaps.add(edge, window);
      });
      lookup_.remove(edge, id);
    }
  }

  void check() const {
    sites_.check();
    wave_.check();
    lookup_.check();
    IdVector<SourceId, Trace> sorted = traces_;
    for (auto& [edges, vertices] : sorted) {
      std::ranges::sort(edges);
      std::ranges::sort(vertices);
    }
    const auto is_alive = [&](SourceId id) { return !sites_.sources().at(raw(id)).sites.empty(); };
    for (VertexId id{0}; raw(id) < mesh_.vertices(); id = VertexId{raw(id) + 1}) {
      const SourceId owner = wave_.label(id).source;
      NEARWAY_CHECK(is_alive(owner) && std::ranges::binary_search(sorted[owner].vertices, id));
    }
    for (EdgeId id{0}; raw(id) < mesh_.edges(); id = EdgeId{raw(id) + 1}) {
      wave_.list(id).for_each([&](const Window& window) {
        const SourceId owner = window.root.source;
        NEARWAY_CHECK(is_alive(owner) && std::ranges::binary_search(sorted[owner].edges, id));
      });
    }
  }

  const MeasuredMesh<Metric>& mesh_;
  const Policy& policy_;
  const SiteLocator<Metric>& sites_;
  IdVector<SourceId, Trace> traces_;
  Wavefront<Metric, DynamicMap> wave_;
  ConeLookup<Metric> lookup_;
};

}  // namespace nearway
