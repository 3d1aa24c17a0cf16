// Sites that come and go in a component with holes.
#pragma once

#include <atomic>
#include <map>
#include <memory>
#include <mutex>
#include <vector>

#include "index/engine.h"
#include "index/wavefront.h"
#include "mesh/sight.h"

namespace nearway {

/// How far a shortcut follows a straight line, in triangles.
inline constexpr std::size_t kLongestWalk = 48;

/// The wavefront is built when the shortcut first fails, and updates wait until it next does.
template <class Metric>
class WaveSearcher final : public Searcher {
 public:
  WaveSearcher(const Portals& portals, bool shortcut, std::vector<Site> sites = {})
      : portals_(portals), shortcut_(shortcut), straight_(std::move(sites), nullptr) {}

  void insert(std::span<const Site> sites, Clock /*now*/) override {
    is_current_ = false;
    if (straight_.is_outgrown_by(sites.size())) {
      straight_ = KdTree<Metric>(straight_.sites_with(sites), nullptr);
    } else {
      for (const Site& site : sites) straight_.insert(site);
    }
    if (!wavefront_) return;
    for (const Site& site : sites) arrivals_.emplace(site.id, site);
  }

  void remove(const Site& site, Clock /*now*/) override {
    is_current_ = false;
    straight_.remove(site);
    if (wavefront_ && arrivals_.erase(site.id) == 0) departures_.push_back(site);
  }

  void search(Place query, Clock now, Collector<Neighbor>& found) const override {
    if (straight_.size() == 0) return;
    if (shortcut_ && !is_wavefront_faster(query, now, found.wanted()) && sees_nearest(query, found))
      return;
    found.restart();
    wavefront(now).search(query, found);
  }

 private:
  struct Candidate {
    const Site* site;
    double distance;
  };

  /// The two may name different sites that tie. So a wavefront counts only if it was ready before
  /// this batch, and not as soon as some thread has made it.
  bool is_wavefront_faster(Place query, Clock now, Wanted wanted) const {
    constexpr std::size_t kFewWindows = 64;
    return wanted.k == 1 && is_current_.load(std::memory_order_acquire) && current_since_ < now &&
           wavefront_->windows_round(query.triangle) <= kFewWindows;
  }

  /// The shortcut: if the query sees the sites that are nearest in a straight line, they are it.
  bool sees_nearest(Place query, Collector<Neighbor>& found) const {
    thread_local Collector<Candidate> candidates;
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
      if (!sees(portals_.component(), query, site->place, kLongestWalk)) return false;
      found.offer({site->id, distance});
    }
    return true;
  }

  const Wavefront<Metric>& wavefront(Clock now) const {
    if (is_current_.load(std::memory_order_acquire)) return *wavefront_;
    const std::scoped_lock lock(mutex_);
    if (is_current_) return *wavefront_;
    // Should memory run out midway, the next query starts afresh.
    std::unique_ptr<Wavefront<Metric>> wavefront = std::move(wavefront_);
    std::vector<Site> inserted;
    for (const auto& [id, site] : std::exchange(arrivals_, {})) inserted.push_back(site);
    const std::vector<Site> removed = std::exchange(departures_, {});
    if (wavefront) {
      wavefront->update(removed, inserted);
    } else {
      wavefront = std::make_unique<Wavefront<Metric>>(portals_, straight_.sites());
    }
    wavefront_ = std::move(wavefront);
    current_since_ = now;
    is_current_ = true;
    return *wavefront_;
  }

  const Portals& portals_;
  bool shortcut_;
  KdTree<Metric> straight_;

  mutable std::mutex mutex_;
  mutable std::atomic<bool> is_current_ = false;
  mutable Clock current_since_ = 0;
  mutable std::unique_ptr<Wavefront<Metric>> wavefront_;
  mutable std::map<SiteId, Site> arrivals_;
  mutable std::vector<Site> departures_;
};

}  // namespace nearway
