// The shortcut, which is incremental Euclidean restriction (Papadias, Zhang, Mamoulis and Tao 2003)
// with a budget. No path is shorter than the straight line, and the site that is nearest in a
// straight line is usually the answer. So the shortcut measures the few sites that could be
// nearest, and gives up as soon as they are many.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <vector>

#include "base/first_least.h"
#include "base/stop.h"
#include "base/work.h"
#include "mesh/line_of_sight.h"
#include "search/collector.h"
#include "simple/paths/funnel_cache.h"
#include "simple/policy.h"
#include "simple/site_set.h"

namespace nearway {

/// Scratch that one thread at a time may use again and again.
template <class Metric>
class Shortcut {
 public:
  /// Returns whether the search finished, which it may do only within O(k + log n) steps for each
  /// set. If not, `found` holds sites that may not be the nearest.
  bool run(const SimplePolygon<Metric>& polygon, SiteSets<Metric> sets, Place query,
           Collector<Neighbor>& found) {
    std::size_t sites = 0;
    for (const SiteSet<Metric>* set : sets) sites += set->size();
    const Wanted wanted = found.wanted();
    const bool wants_all = wanted.k >= sites;
    const std::size_t spare =
        wants_all ? simple::kSpareSitesForAll : simple::kSpareSites + wanted.k;
    allow_steps(polygon, sets, spare);

    measured_.clear();
    met_detour_ = false;
    query_.move_to(query);
    if (!wants_all) {
      if (!gather(sets, query.point, wanted)) return false;
      const auto nearest = candidates_.finish();
      for (const NearbySite& candidate : nearest) measure(polygon, *candidate.site, query, found);
      if (nearest.size() < wanted.k ||
          !found.wants(Metric::distance(nearest.back().site->place.point, query.point))) {
        return true;
      }
      std::ranges::sort(measured_);
    }

    // A detour leaves room for other sites: all that are nearer than it in a straight line.
    return measure_rivals(polygon, sets, query, spare, found);
  }

  /// As `run`, where `found` already has a site of another set to beat. A call that fails has
  /// offered no site.
  bool run_against(const SimplePolygon<Metric>& polygon, SiteSets<Metric> sets, Place query,
                   Collector<Neighbor>& found) {
    allow_steps(polygon, sets, 0);
    measured_.clear();
    met_detour_ = true;  // `run` has just failed, which it seldom does with no detour.
    query_.move_to(query);
    return measure_rivals(polygon, sets, query, simple::kSpareSites, found);
  }

  /// Whether the last run measured a path that was longer than the straight line.
  [[nodiscard]] bool met_detour() const { return met_detour_; }

  /// The k nearest sites in a straight line, or none if the steps run out. Valid until the next
  /// call.
  std::optional<std::span<const NearbySite>> nearest(const SimplePolygon<Metric>& polygon,
                                                     SiteSets<Metric> sets, Point query,
                                                     std::size_t k) {
    allow_steps(polygon, sets, k);
    if (!gather(sets, query, {k})) return std::nullopt;
    return candidates_.finish();
  }

 private:
  static constexpr bool kGiveUpWhenFull = true;

  void allow_steps(const SimplePolygon<Metric>& polygon, SiteSets<Metric> sets, std::size_t sites) {
    steps_left_ = polygon.switches().budget(simple::kStepsPerSet * sets.size() +
                                            simple::kStepsPerSite * sites);
  }

  /// Measures the rivals, which are the sites within the limit of `found` in a straight line. Gives
  /// up if `spare` or more of them are yet to be measured.
  bool measure_rivals(const SimplePolygon<Metric>& polygon, SiteSets<Metric> sets, Place query,
                      std::size_t spare, Collector<Neighbor>& found) {
    const std::size_t first_round = measured_.size();
    if (!gather(sets, query.point, {first_round + spare, found.limit()}, kGiveUpWhenFull)) {
      return false;
    }
    for (const NearbySite& candidate : candidates_.finish()) {
      const Site& site = *candidate.site;
      if (!found.wants(Metric::distance(site.place.point, query.point))) break;
      if (!std::ranges::binary_search(std::span(measured_).first(first_round), site.id)) {
        measure(polygon, site, query, found);
      }
    }
    return true;
  }

  void measure(const SimplePolygon<Metric>& polygon, const Site& site, Place query,
               Collector<Neighbor>& found) {
    measured_.push_back(site.id);
    const double straight = Metric::distance(site.place.point, query.point);
    // Where one site is out of sight, the next mostly is too.
    if (polygon.switches().is_on(SpeedUp::kSightWalk, !met_detour_)) {
      if (sees<Metric>(polygon.component(), query, site.place, simple::kLongestSightWalk)) {
        ++work_done.distances;
        return found.offer({site.id, straight});
      }
      ++work_done[GiveUp::kSightWalk];
    }
    stop_point();
    site_.move_to(site.place);
    const double distance = site_.distance_to(query_, polygon);
    met_detour_ = met_detour_ || distance > straight;
    found.offer({site.id, distance});
  }

  /// Of sites that tie, the first.
  static NearbySite nearest_in(std::span<const Site> bucket,
                               const typename Metric::Vector& target) {
    NEARWAY_ASSERT(!bucket.empty() && bucket.size() <= kLargestBucket);
    std::array<double, kLargestBucket> squares;
    for (std::size_t i = 0; i < bucket.size(); ++i)
      squares[i] = squared_chord(Metric::embed(bucket[i].place.point), target);
    const std::size_t nearest = first_least(std::span(squares).first(bucket.size()));
    return {&bucket[nearest], squares[nearest]};
  }

  /// Puts the wanted sites by straight lines into `candidates_`. Returns false if it gives up.
  bool gather(SiteSets<Metric> sets, Point query, Wanted wanted, bool give_up_when_full = false) {
    candidates_.start({wanted.k, squared_chord_of<Metric>(wanted.max_distance)});
    const auto target = Metric::embed(query);
    bool has_given_up = false;
    const auto wants = [&](double square) {
      if (has_given_up || !candidates_.wants(square)) return false;
      has_given_up = steps_left_-- == 0;
      return !has_given_up;
    };
    const auto offer = [&](std::span<const Site> bucket) {
      if (wanted.k == 1) {
        candidates_.offer(nearest_in(bucket, target));
      } else {
        for (const Site& site : bucket)
          candidates_.offer({&site, squared_chord(Metric::embed(site.place.point), target)});
      }
      has_given_up = give_up_when_full && candidates_.is_full();
    };
    for (const SiteSet<Metric>* set : sets) set->straight().buckets_near(target, wants, offer);
    if (!has_given_up) return true;
    return give_up(give_up_when_full && candidates_.is_full() ? GiveUp::kShortcutRivals
                                                              : GiveUp::kShortcutSteps);
  }

  Collector<NearbySite> candidates_;
  std::vector<SiteId> measured_;
  std::size_t steps_left_ = 0;
  bool met_detour_ = false;
  FunnelCache<Metric> query_;
  FunnelCache<Metric> site_;
};

}  // namespace nearway
