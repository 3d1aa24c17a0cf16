// Where waves may stop, if only the k nearest sites of each point matter.
//
// If k sites are nearer to a vertex than some other site is, they are also nearer to all that the
// other reaches by way of the vertex. So each vertex gets a *ceiling*: its distance from its kth
// nearest site. Under those, all the waves together cover the component about k times, however many
// sites there are.
#pragma once

#include <algorithm>
#include <functional>
#include <span>
#include <utility>
#include <variant>
#include <vector>

#include "holes/cone_search/columns.h"
#include "holes/cone_search/nearest_sites.h"
#include "holes/core/site_locator.h"
#include "surfaces/hits.h"

namespace nearway::surfaces {

/// The longest path that is wanted at each vertex. At any other point of a triangle, it is at most
/// a vertex's ceiling and the way from there.
struct Ceilings {
  double highest;
  IdVector<VertexId, double> heights = {};  ///< Empty if all are `highest`.

  /// With this as its heuristic, and `highest` as its limit, a search keeps under the ceilings.
  [[nodiscard]] double remaining(VertexId vertex) const {
    return heights.empty() ? 0 : highest - heights[vertex];
  }
};

/// Lowers the ceilings in two steps. First, a few sites are *seeds*. Whatever is at a distance d
/// from a seed has k sites within d and the seed's own ceiling, so one search from all the seeds
/// gives every vertex a bound. Then each site sends a wave, in rounds that lower the bounds in
/// turn.
template <class Metric>
class CeilingFinder {
 public:
  /// All the arguments must outlive this.
  CeilingFinder(const SearchSpace<Metric>& space, std::span<const Place> sites, Ceilings& ceilings)
      : space_(space),
        sites_(sites),
        ceilings_(ceilings),
        locator_(space.mesh, numbered(sites)),
        covers_(space.covers, sites) {}

  void run(std::size_t k, const std::function<void()>& after_site) {
    ceilings_.heights.assign(space_.mesh.vertices(), ceilings_.highest);
    lower_by_seeds(k);
    Shortlists<Way> nearest(space_.mesh.vertices(), k);
    for (const std::vector<std::size_t>& round : random_rounds(sites_.size(), k)) {
      const auto send = [&](std::size_t i, std::vector<Hit>& hits) {
        return wave(std::array{Start{sites_[round[i]]}}, hits);
      };
      send_in_order(round.size(), send, [&](std::size_t /*site*/, std::span<const Hit> hits) {
        for (const auto [vertex, distance] : hits) nearest.offer(vertex, {distance});
        after_site();
      });
      for (std::size_t i = 0; double& height : ceilings_.heights)
        height = std::min(height, nearest.kth(i++));
    }
  }

 private:
  static constexpr std::size_t kSitesPerSeed = 3;  ///< 1 to 8.

  struct Way {
    double distance;
  };
  struct Start {
    Place place;
    double offset = 0;
  };

  /// Lists the vertices that the search meets, whose labels are then its result. It passes over the
  /// dead ends that hold no site, since few waves get into those once the rest has its ceilings.
  struct ToVertices : GoalDefaults<Metric> {
    static constexpr Pacing kPacing = Pacing::kExhaustive;

    const CeilingFinder& finder;
    Row& row;  ///< Has a column for each vertex. Those that are met get the distance 0.

    [[nodiscard]] double limit() const { return finder.ceilings_.highest; }
    [[nodiscard]] double remaining(VertexId id) const { return finder.ceilings_.remaining(id); }
    [[nodiscard]] bool may_lie_in(TriangleId id) const { return finder.locator_.may_lie_in(id); }
    [[nodiscard]] bool may_lie_under(CoverId id) const { return finder.covers_.has(id); }

    void visit(TriangleId triangle, const ConeView<Metric>& /*cone*/) {
      for (const VertexId vertex : finder.space_.mesh.vertices_of(triangle)) {
        if (std::exchange(row.distances[raw(vertex)], 0) > 0) row.reached.push_back(raw(vertex));
      }
    }
  };

  void lower_by_seeds(std::size_t k) {
    std::vector<Start> seeds(chunk_count(sites_.size(), kSitesPerSeed));
    parallel_for(seeds.size(), 8, [&](std::size_t i) {
      NearestSites<Metric, SiteLocator<Metric>> goal(locator_, {k, ceilings_.highest});
      seeds[i].place = sites_[kSitesPerSeed * i];
      search_from(space_, seeds[i].place, goal);
      seeds[i].offset = goal.limit();
    });
    std::vector<Hit> hits;
    wave(seeds, hits);
    for (const auto [vertex, distance] : hits) ceilings_.heights[VertexId{vertex}] = distance;
  }

  /// Finds the vertices that are reached under their ceilings. Returns its steps.
  std::size_t wave(std::span<const Start> starts, std::vector<Hit>& hits) const {
    const auto row = rows_.borrow();
    row->start(space_.mesh.vertices());
    ToVertices goal{{}, *this, *row};
    ConeSearch search(space_, goal);
    for (const auto& [place, offset] : starts) search.add_source(place, offset);
    search.run();
    for (const std::uint32_t vertex : row->reached) {
      const double distance = search.state().distance(VertexId{vertex});
      if (distance < ceilings_.heights[VertexId{vertex}]) hits.push_back({vertex, distance});
    }
    return search.state().steps;
  }

  const SearchSpace<Metric>& space_;
  std::span<const Place> sites_;
  Ceilings& ceilings_;
  SiteLocator<Metric> locator_;
  CoverSet covers_;
  Pool<Row> rows_;
};

}  // namespace nearway::surfaces
