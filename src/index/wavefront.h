// The nearest site to every point of a component with holes, kept as a wave from all of them.
//
// An insertion spreads only where it wins. A deletion takes out the site's windows, and lights the
// gaps again from what surrounds them. So an update costs in proportion to what changes owner.
#pragma once

#include <map>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "index/by_triangle.h"
#include "index/outward.h"
#include "index/site_tree.h"

namespace nearway {

template <class Metric>
class Wavefront final : public Goal {
 public:
  static constexpr bool kKeepsWindows = true;

  Wavefront(const Portals& portals, std::span<const Site> sites);
  Wavefront(const Wavefront&) = delete;
  Wavefront& operator=(const Wavefront&) = delete;

  void update(std::span<const Site> removed, std::span<const Site> inserted);

  /// Offers the wanted sites to a collector that has just been started.
  void search(Place query, Collector<Neighbor>& found) const;

  /// How many a search for the nearest site goes through.
  [[nodiscard]] std::size_t windows_round(TriangleId triangle) const {
    std::size_t count = 0;
    for (const PortalId exit : portals_.exits(triangle)) {
      if (exit != kNo<PortalId>) count += wave_.list(door_of(exit)).size();
    }
    return count;
  }

  /// For more than the nearest, the wave steers a search outward from the query.
  void visit(TriangleId triangle, Beam& beam) const override;
  [[nodiscard]] bool may_lie_in(const Pocket& pocket) const override {
    return trees_.meets(pocket);
  }
  [[nodiscard]] double remaining(VertexId vertex) const override {
    return wave_.label(vertex).distance;
  }

 private:
  friend class Wave<Metric, Wavefront>;

  /// The sites at one point, which share a wave. In `trees_` it is a Site whose id is its SourceId.
  struct Source {
    Place place;
    std::vector<SiteId> sites = {};
    /// Where its wave has been. Some of these have since been won by others.
    std::vector<DoorId> doors = {};
    std::vector<VertexId> vertices = {};
  };

  /// What deletions have left unlit.
  struct Gaps {
    std::map<DoorId, Stretch> doors;
    std::vector<VertexId> vertices;

    void add(DoorId door, Stretch stretch);
  };

  static double key(const Door<Metric>& /*door*/, const Window& window) {
    return Door<Metric>::nearest(window);
  }
  static double key(VertexId /*vertex*/, double distance) { return distance; }
  static bool wants(double /*key*/) { return true; }
  static bool skips(TriangleId /*triangle*/) { return false; }
  void on_window(const Window& window);
  void on_origin(TriangleId /*triangle*/, const Origin& /*origin*/) {}
  void on_label(VertexId vertex, SourceId source);

  /// Returns the sources that are new.
  std::vector<Site> add_sites(std::span<const Site> sites);
  void withdraw(SourceId id, Gaps& gaps, std::vector<std::pair<DoorId, Origin>>& along_doors);
  void relight(VertexId vertex);
  void relight(PortalId exit, Stretch gap);

  /// The source in a triangle that is nearest to a point, if it is nearer than `limit`.
  [[nodiscard]] std::optional<Origin> nearest_in(TriangleId triangle, Point point,
                                                 double limit) const;

  const Portals& portals_;
  IdVector<SourceId, Source> sources_;
  std::vector<SourceId> free_sources_;
  std::map<std::pair<double, double>, SourceId> at_point_;
  ByTriangle<KdTree<Metric>> trees_;
  Wave<Metric, Wavefront> wave_;
};

}  // namespace nearway
