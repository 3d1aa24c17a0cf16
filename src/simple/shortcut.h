// The straight-line nearest site is usually the answer, and no site is nearer than it is in a
// straight line. So measure the few sites that could be, and give up as soon as they are many.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "mesh/line_of_sight.h"
#include "search/collector.h"
#include "simple/paths/facing.h"
#include "simple/site_set.h"

namespace nearway {

/// Reusable, for one thread at a time.
template <class Metric>
class Shortcut {
 public:
  /// Whether it could finish the search within O(k + log n) steps for each set. If not, `found`
  /// holds sites that may not be the nearest.
  bool run(const SimplePolygon<Metric>& polygon, SiteSets<Metric> sets, Place query,
           Collector<Neighbor>& found) {
    std::size_t sites = 0;
    for (const SiteSet<Metric>* set : sets) sites += set->size();
    const Wanted wanted = found.wanted();
    const bool wants_all = wanted.k >= sites;
    const std::size_t spare = wants_all ? kSpareForAll : kSpare + wanted.k;
    steps_left_ = kStepsPerSet * sets.size() + kStepsPerSite * spare;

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

  /// As `run`, where `found` has a site of another set to beat. If it fails, it has offered none.
  bool run_against(const SimplePolygon<Metric>& polygon, SiteSets<Metric> sets, Place query,
                   Collector<Neighbor>& found) {
    steps_left_ = kStepsPerSet * sets.size();
    measured_.clear();
    met_detour_ = true;  // Or `run` would seldom have failed.
    query_.move_to(query);
    return measure_rivals(polygon, sets, query, kSpare, found);
  }

  /// Whether, in the last run, a straight line was no path.
  [[nodiscard]] bool met_detour() const { return met_detour_; }

  /// By straight lines, unless the steps run out. Valid until the next call.
  std::optional<std::span<const NearbySite>> nearest(SiteSets<Metric> sets, Point query,
                                                     std::size_t k) {
    steps_left_ = kStepsPerSet * sets.size() + kStepsPerSite * k;
    if (!gather(sets, query, {k})) return std::nullopt;
    return candidates_.finish();
  }

 private:
  static constexpr std::size_t kSpare = 8;
  static constexpr std::size_t kSpareForAll = 64;
  static constexpr std::size_t kStepsPerSet = 96;
  static constexpr std::size_t kStepsPerSite = 8;
  /// In triangles. A longer walk would cost more than the distance that it saves.
  static constexpr std::size_t kLongestWalk = 8;
  static constexpr bool kGiveUpWhenFull = true;

  /// Those that are within the limit in a straight line, if fewer than `spare` are yet to measure.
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
    if (!met_detour_ && sees<Metric>(polygon.component(), query, site.place, kLongestWalk)) {
      ++work_done.distances;
      return found.offer({site.id, straight});
    }
    site_.move_to(site.place);
    const double distance = site_.distance_to(query_, polygon);
    met_detour_ = met_detour_ || distance > straight;
    found.offer({site.id, distance});
  }

  /// Finds the wanted sites by straight lines, unless the steps run out.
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
        candidates_.offer(nearest_in_bucket<Metric>(bucket, target));
      } else {
        for (const Site& site : bucket)
          candidates_.offer({&site, squared_chord(Metric::embed(site.place.point), target)});
      }
      has_given_up = give_up_when_full && candidates_.is_full();
    };
    for (const SiteSet<Metric>* set : sets) set->straight().buckets_near(target, wants, offer);
    return !has_given_up;
  }

  Collector<NearbySite> candidates_;
  std::vector<SiteId> measured_;
  std::size_t steps_left_ = 0;
  bool met_detour_ = false;
  Facing<Metric> query_;
  Facing<Metric> site_;
};

}  // namespace nearway
