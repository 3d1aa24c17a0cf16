#include "holes/map/shortest_path_map.h"

#include <algorithm>
#include <functional>

#include "base/thread_own.h"
#include "geometry/globe.h"
#include "geometry/plane.h"
#include "geometry/sphere.h"
#include "holes/map/shortest.h"
#include "holes/outward/outward.h"
#include "holes/outward/tally.h"

namespace nearway {
namespace {

/// Notes where a wave has been. Now and then it forgets what the wave no longer holds, so that the
/// list follows the size of the cell and not its history.
template <class Id>
void remember(std::vector<Id>& ids, Id id, auto is_held) {
  if (ids.size() == ids.capacity() && ids.size() >= 32) {
    std::ranges::sort(ids);
    ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
    std::erase_if(ids, [&](Id old) { return !is_held(old); });
    ids.reserve(2 * ids.size());
  }
  ids.push_back(id);
}

}  // namespace

template <class Metric>
ShortestPathMap<Metric>::ShortestPathMap(const Terrain<Metric>& terrain,
                                         std::span<const Site> sites)
    : terrain_(terrain),
      mesh_(terrain.mesh()),
      trees_(mesh_, add_sites(sites)),
      wave_(mesh_, *this),
      lighting_(mesh_, wave_.lists(), trees_) {
  for (std::uint32_t id = 0; id < sources_.size(); ++id) {
    add_source({sources_[SourceId{id}].place, id});
  }
  wave_.run();
}

template <class Metric>
std::vector<Site> ShortestPathMap<Metric>::add_sites(std::span<const Site> sites) {
  std::vector<Site> added;
  for (const Site& site : sites) {
    const auto [entry, is_new] = at_point_.try_emplace({site.place.point.x, site.place.point.y});
    if (is_new) {
      if (free_sources_.empty()) free_sources_.push_back(sources_.add({}));
      entry->second = free_sources_.back();
      free_sources_.pop_back();
      sources_[entry->second] = {site.place};
      added.push_back({site.place, raw(entry->second)});
    }
    std::vector<SiteId>& ids = sources_[entry->second].sites;
    if (!is_new) ranks_[site.id] = ids.size();
    ids.push_back(site.id);
  }
  return added;
}

template <class Metric>
void ShortestPathMap<Metric>::remove_site(Source& source, SiteId id) {
  const auto entry = ranks_.extract(id);
  const std::size_t rank = entry ? entry.mapped() : 0;
  source.sites[rank] = source.sites.back();
  source.sites.pop_back();
  if (rank < source.sites.size()) ranks_[source.sites[rank]] = rank;
}

template <class Metric>
void ShortestPathMap<Metric>::add_source(const Site& source) {
  mesh_.for_each_home(source.place, [&](TriangleId home) { lighting_.add(home, source); });
  wave_.add_source(source.place, static_cast<SourceId>(source.id));
}

template <class Metric>
void ShortestPathMap<Metric>::on_window(const Window& window) {
  const SourceId id = window.anchor.source;
  remember(sources_[id].edges, edge_of(window.half_edge),
           [&](EdgeId edge) { return wave_.list(edge).holds(id) || lighting_.may_recall(edge); });
  lighting_.add(window);
}

template <class Metric>
void ShortestPathMap<Metric>::on_label(VertexId vertex, SourceId source) {
  remember(sources_[source].vertices, vertex,
           [&](VertexId v) { return wave_.label(v).source == source; });
}

template <class Metric>
void ShortestPathMap<Metric>::update(std::span<const Site> removed,
                                     std::span<const Site> inserted) {
  lists_.clear();
  Gaps gaps(mesh_, wave_, lighting_);
  for (const Site& site : removed) {
    const auto entry = at_point_.find({site.place.point.x, site.place.point.y});
    remove_site(sources_[entry->second], site.id);
    if (!sources_[entry->second].sites.empty()) continue;
    withdraw(entry->second, gaps);
    at_point_.erase(entry);
  }
  gaps.find_unlit_edges();

  for (const Site& source : add_sites(inserted)) {
    trees_.insert(source);
    add_source(source);
  }
  gaps.relight();
  wave_.run();
}

template <class Metric>
void ShortestPathMap<Metric>::withdraw(SourceId id, Gaps<Metric, ShortestPathMap>& gaps) {
  const Source source = std::exchange(sources_[id], {});
  free_sources_.push_back(id);
  trees_.remove({source.place, raw(id)});
  mesh_.for_each_home(source.place, [&](TriangleId home) {
    lighting_.remove(home, id);
    gaps.add_edges_in_line(home, {{source.place.point}});
  });
  for (const VertexId vertex : source.vertices) {
    if (wave_.label(vertex).source != id) continue;
    mesh_.for_each_at(vertex,
                      [&](TriangleId at) { gaps.add_edges_in_line(at, wave_.anchor(vertex)); });
    wave_.label(vertex) = {};
    gaps.add(vertex);
  }
  for (const EdgeId edge : source.edges) {
    wave_.list(edge).withdraw(id, [&](const Window& window) { gaps.add(edge, window); });
    lighting_.remove(edge, id);
  }
}

/// More than the nearest site. The map's distances steer a search outward from the query.
template <class Metric>
class ShortestPathMap<Metric>::Several : public Goal<Metric> {
 public:
  Several(const ShortestPathMap& map, Wanted wanted, bool uses_lists)
      : map_(map), tally_(wanted), k_(wanted.k), uses_lists_(uses_lists) {}

  [[nodiscard]] const Tally& tally() const { return tally_; }

  [[nodiscard]] double limit() const { return tally_.limit(); }
  [[nodiscard]] bool may_lie_in(TriangleId mouth) const { return map_.trees_.meets(mouth); }
  [[nodiscard]] static bool knows_remaining() { return true; }
  [[nodiscard]] double remaining(VertexId vertex) const {
    return map_.wave_.label(vertex).distance;
  }

  bool turns_at(const Lamp<Metric>& corner, Point /*before*/) {
    if (!uses_lists_) return true;
    for (const auto [site, distance] :
         map_.lists_.get(k_, corner.vertex, [&] { return list_of(corner.vertex); }))
      tally_.offer(site, corner.offset + distance);
    return false;
  }

  void visit(TriangleId triangle, const Beam<Metric>& beam) {
    map_.trees_.visit(
        triangle, beam, [&] { return limit(); },
        [&](SiteId source, double distance) { offer(source, distance); });
  }

 private:
  [[nodiscard]] std::vector<Neighbor> list_of(VertexId corner) const {
    thread_local auto& spare = thread_own<Frontier<Metric>>();
    Several goal(map_, {k_}, false);
    Outward<Metric, Several> search(map_.terrain_, goal, spare);
    search.add_source(map_.mesh_.place(corner));
    search.run();
    Collector<Neighbor> found;
    found.start({k_});
    goal.tally_.offer_to(found);
    const std::span<const Neighbor> nearest = found.finish();
    return {nearest.begin(), nearest.end()};
  }

  void offer(SiteId source, double distance) {
    for (const SiteId id : map_.sources_[static_cast<SourceId>(source)].sites) {
      if (!tally_.wants(distance)) return;
      tally_.offer(id, distance);
    }
  }

  const ShortestPathMap& map_;
  Tally tally_;
  std::size_t k_;
  bool uses_lists_;
};

template <class Metric>
void ShortestPathMap<Metric>::search(Place query, Clock asked, Collector<Neighbor>& found) const {
  if (found.wanted().k > 1) {
    const auto [k, max_distance] = found.wanted();
    Several goal(
        *this, found.wanted(),
        k <= CornerLists::kLargestK && max_distance == kInfinity && asked >= lists_.price());
    search_outward(terrain_, query, goal);
    return goal.tally().offer_to(found);
  }
  Shortest<Metric> best(mesh_, query.point);
  for (const VertexId vertex : mesh_.component().triangles[query.triangle].vertices) {
    best(wave_.anchor(vertex));
  }
  for (const HalfEdgeId exit : mesh_.exits(query.triangle)) {
    if (exit != kNo<HalfEdgeId>)
      lighting_.windows_near(reverse(exit), query.point, best.reach(), std::ref(best));
  }
  lighting_.sources_near(query.triangle, query.point, best.reach(), std::ref(best));
  if (best.length() < kInfinity) {
    found.offer({sources_[best.anchor().source].sites.front(), best.length()});
  }
}

template class ShortestPathMap<Plane>;
template class ShortestPathMap<Sphere>;
template class ShortestPathMap<Globe>;

}  // namespace nearway
