// A shortcut for the nearest of sites that do not change: one search outward from them all, whose
// beams are kept. Only screens cut them, so unlike windows they overlap and cannot be updated. But
// they take a fraction of the time and the memory, and a pocket with no site in it need not be lit
// until a query comes there.
#pragma once

#include <algorithm>
#include <deque>
#include <optional>
#include <stdexcept>
#include <vector>

#include "holes/outward/beam_log.h"
#include "holes/outward/outward.h"
#include "holes/site_trees.h"
#include "holes/throngs.h"
#include "search/collector.h"

namespace nearway {

template <class Metric>
class BeamMap {
 public:
  BeamMap(const Terrain<Metric>& terrain, std::span<const Site> sites)
      : terrain_(terrain), mesh_(terrain.mesh()) {
    const Throngs<Metric> throngs(terrain, sites);
    log_.emplace(terrain, 0, mesh_.component().triangles.size());
    if (std::optional lamps = spread_from(throngs)) {
      log_->close(*std::move(lamps));
      find_dark_pockets();
      if (!throngs.buried().empty()) buried_.emplace(mesh_, throngs.buried());
    } else {
      log_.reset();
    }
  }

  /// Offers the nearest site. False if the beams were too many, in all or round the query.
  bool search(Place query, Collector<Neighbor>& found) const {
    if (!log_) return false;
    const auto embedded = Metric::embed(query.point);
    Neighbor nearest{0, kInfinity};
    const auto limit = [&] { return nearest.distance; };
    const auto offer = [&](const Beam<Metric>& beam) {
      if (!beam.shines_on(query.point)) return;
      const double distance = distance_via<Metric>(beam.from, query.point);
      if (distance < nearest.distance) nearest = {ids_[beam.from.source], distance};
    };
    bool is_crowded = false;
    const auto search_in = [&](const auto* log, TriangleId home) {
      is_crowded = is_crowded || log == nullptr || log->count(home) > kMostInTriangle;
      if (!is_crowded) log->for_each_near(home, embedded, limit, offer);
    };
    mesh_.for_each_home(query, [&](TriangleId home) {
      const bool is_dark = log_->count(home) == 0 && !mesh_.pocket(home).is_everything();
      is_dark ? search_in(light_pocket_of(home), home) : search_in(&*log_, home);
    });
    if (is_crowded || !search_buried(query, nearest)) return false;
    if (nearest.distance == kInfinity)
      throw std::logic_error("no beam reached a place in its own component");
    found.offer(nearest);
    return true;
  }

 private:
  /// Real coasts take about three.
  static constexpr std::size_t kStepsPerEdge = 12;
  static constexpr std::size_t kMostInTriangle = 4096;
  static constexpr std::size_t kMostMeasured = 128;

  using MainLog = BeamLog<Metric, std::deque>;
  using PocketLog = BeamLog<Metric, std::vector>;

  template <class Log>
  struct Logged : Goal<Metric> {
    Log& log;
    const Frontier<Metric>& known;

    static double limit() { return kInfinity; }
    void visit(TriangleId triangle, const Beam<Metric>& beam) { log.add(triangle, beam, known); }
  };

  struct FromSites : Logged<MainLog> {
    const Throngs<Metric>& throngs;

    [[nodiscard]] bool may_lie_in(TriangleId mouth) const { return throngs.meets(mouth); }
    bool clip(const Lamp<Metric>& from, HalfEdgeId entry, Point& left, Point& right) const {
      return throngs.clip(from, entry, left, right);
    }
  };

  struct InPocket : Logged<PocketLog> {
    const HalfEdges& mesh;
    Pocket pocket;

    static bool is_thorough() { return true; }
    static bool may_lie_in(TriangleId /*mouth*/) { return true; }
    [[nodiscard]] bool may_enter(TriangleId triangle) const {
      return pocket.holds(mesh.pocket(triangle).rank);
    }
  };

  struct Dark {
    std::uint32_t first_rank;
    HalfEdgeId mouth;
    Lazy<PocketLog> log = {};
  };

  /// Fills the log, and returns the lamps unless it gave up.
  std::optional<std::vector<Lamp<Metric>>> spread_from(const Throngs<Metric>& throngs) {
    Frontier<Metric> known;
    FromSites goal{{{}, *log_, known}, throngs};
    Outward<Metric, FromSites> search(terrain_, goal, known);
    for (const Site& site : throngs.exposed()) {
      search.add_source(site.place, 0, ids_.size());
      ids_.push_back(site.id);
    }
    if (!search.run(kStepsPerEdge * (mesh_.edges() + throngs.exposed().size()) + kMostInTriangle))
      return std::nullopt;
    return std::move(known.lamps);
  }

  /// False if too many are about as near, as at the centre of a circle.
  bool search_buried(Place query, Neighbor& nearest) const {
    const KdTree<Metric>* tree = buried_ ? buried_->find(query.triangle) : nullptr;
    if (tree == nullptr) return true;
    std::size_t measured = 0;
    tree->near(
        query.point,
        [&](double distance) { return distance < nearest.distance && measured <= kMostMeasured; },
        [&](const Site& site) {
          ++measured;
          const double distance = Metric::distance(site.place.point, query.point);
          if (distance < nearest.distance) nearest = {site.id, distance};
        });
    return measured <= kMostMeasured;
  }

  void find_dark_pockets() {
    for (HalfEdgeId id{0}; raw(id) < 2 * mesh_.edges(); id = HalfEdgeId{raw(id) + 1}) {
      const TriangleId inner = mesh_[id].triangle;
      if (mesh_[id].is_inward && log_->count(inner) == 0 &&
          log_->count(mesh_[reverse(id)].triangle) > 0)
        dark_.push_back({mesh_.pocket(inner).first, id});
    }
    std::ranges::sort(dark_, {}, &Dark::first_rank);
  }

  /// Null if too many beams come to its mouth.
  const PocketLog* light_pocket_of(TriangleId triangle) const {
    const Dark& dark =
        std::ranges::upper_bound(dark_, mesh_.pocket(triangle).rank, {}, &Dark::first_rank)[-1];
    const TriangleId outside = mesh_[reverse(dark.mouth)].triangle;
    if (log_->count(outside) > kMostInTriangle) return nullptr;
    return &dark.log.get([&] {
      const Pocket pocket = mesh_.pocket(mesh_[dark.mouth].triangle);
      PocketLog log(terrain_, pocket.first, pocket.last - pocket.first + 1);
      InPocket goal{{{}, log, Frontier<Metric>::of_this_thread()}, mesh_, pocket};
      Outward<Metric, InPocket> search(terrain_, goal);
      log_->for_each(outside, [&](const Beam<Metric>& beam) { search.carry_on(beam, dark.mouth); });
      search.run();
      log.close(search.known().lamps);
      return log;
    });
  }

  const Terrain<Metric>& terrain_;
  const HalfEdges& mesh_;
  std::vector<SiteId> ids_;     ///< Of the lamps' sources.
  std::optional<MainLog> log_;  ///< None if the search gave up.
  std::vector<Dark> dark_;      ///< In the order of their ranks.
  std::optional<SiteTrees<Metric>> buried_;
};

}  // namespace nearway
