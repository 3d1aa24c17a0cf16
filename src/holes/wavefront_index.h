// Sites that come and go in a component with holes.
#pragma once

#include <atomic>
#include <map>
#include <memory>
#include <mutex>
#include <vector>

#include "base/thread_own.h"
#include "holes/beam_map.h"
#include "holes/map/shortest_path_map.h"
#include "holes/stopgap.h"
#include "mesh/line_of_sight.h"
#include "search/backoff.h"
#include "search/engine.h"

namespace nearway {

/// How far a shortcut follows a straight line, in triangles.
inline constexpr std::size_t kLongestWalk = 48;

/// The wavefront is built when the shortcuts first fail, and updates wait until they next do.
template <class Metric>
class WavefrontIndex final : public OnlineSearch {
 public:
  WavefrontIndex(const Terrain<Metric>& terrain, bool shortcut, Use sharing,
                 std::vector<Site> sites = {})
      : terrain_(terrain), shortcut_(shortcut), sharing_(sharing), straight_(std::move(sites)) {}

  void insert(std::span<const Site> sites, Clock now) override {
    note_update(now);
    if (straight_.is_outgrown_by(sites.size())) {
      straight_ = KdTree<Metric>(straight_.sites_with(sites));
    } else {
      for (const Site& site : sites) straight_.insert(site);
    }
    stopgap_.insert(sites);
    if (!wavefront_) return;
    for (const Site& site : sites) arrivals_.emplace(site.id, site);
  }

  void remove(const Site& site, Clock now) override {
    note_update(now);
    straight_.remove(site);
    stopgap_.remove(site);
    if (wavefront_ && arrivals_.erase(site.id) == 0) departures_.push_back(site);
  }

  void search(Place query, Clock now, Collector<Neighbor>& found) const override {
    Backoff backoff;
    search(query, now, backoff, found);
  }

  void search_each(std::span<const Place> queries, double max_distance, Clock now,
                   std::span<Neighbor> nearest) const override {
    Backoff backoff;
    collect_each(queries, max_distance, nearest, [&](Place query, Collector<Neighbor>& found) {
      search(query, now, backoff, found);
    });
  }

 private:
  struct Candidate {
    const Site* site;
    double distance;
  };

  void search(Place query, Clock now, Backoff& backoff, Collector<Neighbor>& found) const {
    if (straight_.size() == 0) return;
    const auto by_beams = [&] {
      return beams_.get([&] { return BeamMap<Metric>(terrain_, straight_.sites()); })
          .search(query, found);
    };
    const auto by_sight = [&] { return sees_nearest(query, found); };
    const bool has_beams = uses_beams(found.wanted());
    const bool is_repaid = has_beams && are_beams_faster(now);
    if (is_repaid && by_beams()) return;
    if (shortcut_ && !is_wavefront_faster(query, now, found.wanted()) &&
        (has_beams ? backoff.attempt(by_sight) : by_sight()))
      return;
    found.restart();
    if (has_beams && !is_repaid && by_beams()) return;
    if (stopgap_.search(query, stopgap_steps(now), found)) return;
    const Clock asked = sharing_ == Use::kWhenItPays ? now - updated_at_
                        : sharing_ == Use::kAlways   ? ~Clock{0}
                                                     : 0;
    wavefront(now).search(query, asked, found);
  }

  void note_update(Clock now) {
    if (is_current_.exchange(false)) stopgap_.settle();
    updated_at_ = now;
    beams_.reset();
  }

  /// Sites that have changed since the first query are likely to change again. Forced, the beam map
  /// takes turns with the stopgap, which it would otherwise hide.
  bool uses_beams(Wanted wanted) const {
    if (!shortcut_ || wanted.k != 1 || sharing_ == Use::kNever) return false;
    return sharing_ == Use::kAlways ? updated_at_ % 2 == 0 : updated_at_ == 0;
  }

  /// Few sites are seldom in sight, and so many queries repay the map even where they are.
  bool are_beams_faster(Clock now) const {
    const std::size_t edges = terrain_.mesh().edges();
    return sharing_ == Use::kAlways || (32 * straight_.size() <= edges && 2 * now >= edges);
  }

  /// The two may name different sites that tie. So a wavefront counts only if it was ready before
  /// this batch, and not as soon as some thread has made it.
  bool was_current(Clock now) const {
    return is_current_.load(std::memory_order_acquire) && current_since_ < now;
  }

  bool is_wavefront_faster(Place query, Clock now, Wanted wanted) const {
    constexpr std::size_t kFewWindows = 64;
    return wanted.k == 1 && was_current(now) &&
           wavefront_->windows_round(query.triangle) <= kFewWindows;
  }

  std::size_t stopgap_steps(Clock now) const {
    if (!shortcut_ || sharing_ == Use::kNever || was_current(now)) return 0;
    return sharing_ == Use::kAlways ? kNoLimit : stopgap_.allowance(now - updated_at_);
  }

  /// The shortcut: if the query sees the sites that are nearest in a straight line, they are it.
  bool sees_nearest(Place query, Collector<Neighbor>& found) const {
    thread_local auto& candidates = thread_own<Collector<Candidate>>();
    candidates.start(found.wanted());
    std::size_t steps_left = 64 + 8 * std::min<std::size_t>(found.wanted().k, 64);
    straight_.near(
        query.point,
        [&](double distance) {
          return candidates.wants(distance) && steps_left > 0 && --steps_left > 0;
        },
        [&](const Site& site) {
          candidates.offer({&site, Metric::distance(site.place.point, query.point)});
        });
    if (steps_left == 0) return false;
    for (const auto& [site, distance] : candidates.finish()) {
      if (!sees<Metric>(terrain_.mesh().component(), query, site->place, kLongestWalk))
        return false;
      found.offer({site->id, distance});
    }
    return true;
  }

  const ShortestPathMap<Metric>& wavefront(Clock now) const {
    if (is_current_.load(std::memory_order_acquire)) return *wavefront_;
    const std::scoped_lock lock(mutex_);
    if (is_current_) return *wavefront_;
    // Should memory run out midway, the next query starts afresh.
    std::unique_ptr<ShortestPathMap<Metric>> wavefront = std::move(wavefront_);
    std::vector<Site> inserted;
    for (const auto& [id, site] : std::exchange(arrivals_, {})) inserted.push_back(site);
    const std::vector<Site> removed = std::exchange(departures_, {});
    if (wavefront) {
      wavefront->update(removed, inserted);
    } else {
      wavefront = std::make_unique<ShortestPathMap<Metric>>(terrain_, straight_.sites());
    }
    wavefront_ = std::move(wavefront);
    current_since_ = now;
    is_current_ = true;
    return *wavefront_;
  }

  const Terrain<Metric>& terrain_;
  bool shortcut_;
  Use sharing_;
  Clock updated_at_ = 0;
  KdTree<Metric> straight_;
  Lazy<BeamMap<Metric>> beams_;
  Stopgap<Metric> stopgap_{terrain_, straight_};

  mutable std::mutex mutex_;
  mutable std::atomic<bool> is_current_ = false;
  mutable Clock current_since_ = 0;
  mutable std::unique_ptr<ShortestPathMap<Metric>> wavefront_;
  mutable std::map<SiteId, Site> arrivals_;
  mutable std::vector<Site> departures_;
};

}  // namespace nearway
