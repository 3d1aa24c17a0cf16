// The shortcut for a run of queries that each want one site, and that mostly lie near the query
// before.
//
// Round a coast, the same few sites are measured again and again. So the sites that are nearest to
// one query in a straight line are cached for the next queries, with their funnels. They serve for
// as long as no other site can be nearer, as in Song and Roussopoulos's search for a moving point
// (2001).
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "base/check.h"
#include "base/first_least.h"
#include "base/work.h"
#include "simple/policy.h"
#include "simple/rounding.h"
#include "simple/shortcut.h"

namespace nearway {

/// The sets must not change while the cache lasts.
template <class Metric>
class CandidateCache {
 public:
  CandidateCache(const SimplePolygon<Metric>& polygon, SiteSets<Metric> sets,
                 Shortcut<Metric>& shortcut)
      : polygon_(polygon), sets_(sets), shortcut_(shortcut) {}

  /// As `Shortcut::run`.
  bool run(Place query, Collector<Neighbor>& found) {
    const Vector target = Metric::embed(query.point);
    aim_at(target);
    if (!(nearest().chord < clearance_)) {
      // Where the nearest site is in sight, finding it costs less than finding several.
      if (!is_worth_filling()) {
        const bool is_settled = shortcut_.run(polygon_, sets_, query, found);
        is_winding_ = shortcut_.met_detour();
        // One detour may leave the shortcut too many rivals, which the next few sites rule out.
        if (is_settled || !is_worth_filling()) return is_settled;
      }
      if (!refill(query.point, target)) return false;
    }
    query_funnel_.move_to(query);
    is_winding_ = false;
    if (settles(query, found)) return true;
    const bool has_moved = clearance_ < (1 - simple::kLeastMoveToRefill) * radius_;
    return (has_moved && refill(query.point, target) && settles(query, found)) ||
           give_up(GiveUp::kCandidateCache);
  }

 private:
  using Vector = typename Metric::Vector;

  struct Nearest {
    std::size_t position;
    double chord;
  };

  [[nodiscard]] bool is_worth_filling() const {
    return polygon_.switches().is_on(SpeedUp::kCandidateCache, is_winding_);
  }

  /// Sets `squares_` and `clearance_` for a query.
  void aim_at(const Vector& target) {
    for (std::size_t i = 0; i < simple::kCachedSites; ++i)
      squares_[i] = sites_[i] == nullptr ? kInfinity : squared_chord(embedded_[i], target);
    clearance_ = (1 - simple::kChordError) * radius_ - std::sqrt(squared_chord(centre_, target));
  }

  /// The cached site that is nearest in a straight line, of those that are yet to be measured.
  [[nodiscard]] Nearest nearest() const {
    const std::size_t i = first_least(squares_);
    return {i, std::sqrt(squares_[i])};
  }

  /// Caches the sites that are nearest to the query in a straight line. False if the steps run out.
  bool refill(Point query, const Vector& target) {
    const auto nearest = shortcut_.nearest(polygon_, sets_, query, simple::kCachedSites + 1);
    if (!nearest) return false;
    const auto wanted = nearest->first(std::min(simple::kCachedSites, nearest->size()));
    for (const Site*& site : sites_) {
      if (std::ranges::count(wanted, site, &NearbySite::site) == 0) site = nullptr;
    }
    for (const NearbySite& nearby : wanted) {
      if (std::ranges::count(sites_, nearby.site) > 0) continue;
      const std::size_t i = std::ranges::find(sites_, nullptr) - sites_.begin();
      NEARWAY_ASSERT(i < sites_.size());
      sites_[i] = nearby.site;
      embedded_[i] = Metric::embed(nearby.site->place.point);
      funnels_[i].move_to(nearby.site->place);
    }
    centre_ = target;
    radius_ =
        nearest->size() > simple::kCachedSites ? std::sqrt(nearest->back().distance) : kInfinity;
    aim_at(target);
    return true;
  }

  /// Measures the cached sites that could win, and returns whether no other site can.
  bool settles(Place query, Collector<Neighbor>& found) {
    const auto may_win = [&](double length) {
      return length < kInfinity && found.wants(Metric::distance_of(std::max(length, 0.0)));
    };
    while (true) {
      const auto [i, chord] = nearest();
      if (!may_win(chord)) return !may_win(clearance_);
      const double distance = funnels_[i].distance_to(query_funnel_, polygon_);
      is_winding_ = is_winding_ || distance > Metric::distance(sites_[i]->place.point, query.point);
      found.offer({sites_[i]->id, distance});
      squares_[i] = kInfinity;
    }
  }

  const SimplePolygon<Metric>& polygon_;
  SiteSets<Metric> sets_;
  Shortcut<Metric>& shortcut_;
  /// Whether the last query met a site that it could not see.
  bool is_winding_ = false;

  /// The cache holds every site whose chord from `centre_` is shorter than `radius_`.
  Vector centre_{};
  double radius_ = 0;
  std::array<const Site*, simple::kCachedSites> sites_{};
  std::array<Vector, simple::kCachedSites> embedded_{};
  std::array<FunnelCache<Metric>, simple::kCachedSites> funnels_;
  /// The squared chord from the query to each cached site, or infinity once that site has been
  /// measured.
  std::array<double, simple::kCachedSites> squares_{};
  /// No site outside the cache has a shorter chord to the query than this.
  double clearance_ = 0;
  FunnelCache<Metric> query_funnel_;
};

}  // namespace nearway
