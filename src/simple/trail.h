// The shortcut for a run of queries that each want one site, and mostly lie near the one before.
//
// Round a coast, the same few sites are measured again and again. So those that are nearest to one
// query in a straight line are kept for the next, with their funnels.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "search/backoff.h"
#include "simple/shortcut.h"

namespace nearway {

/// The sets must not change while it lasts.
template <class Metric>
class Trail {
 public:
  Trail(const SimplePolygon<Metric>& polygon, SiteSets<Metric> sets, Shortcut<Metric>& shortcut)
      : polygon_(polygon), sets_(sets), shortcut_(shortcut) {}

  /// As `Shortcut::run`.
  bool run(Place query, Collector<Neighbor>& found) {
    return backoff_.attempt([&] { return search(query, found); });
  }

 private:
  using Vector = typename Metric::Vector;

  static constexpr std::size_t kKept = 8;

  bool search(Place query, Collector<Neighbor>& found) {
    const Vector target = Metric::embed(query.point);
    measure_chords(target);
    if (!(*std::ranges::min_element(chords_) < clearance(target))) {
      // Where the nearest site is in sight, finding it costs less than finding several.
      if (!is_winding_) {
        const bool is_settled = shortcut_.run(polygon_, sets_, query, found);
        is_winding_ = shortcut_.met_detour();
        return is_settled;
      }
      if (!gather(query.point, target)) return false;
    }
    own_.move_to(query);
    is_winding_ = false;
    if (settles(query, target, found)) return true;
    // Sites gathered afresh are worth measuring only if they rule out a good deal more.
    return 8 * clearance(target) < 7 * radius_ && gather(query.point, target) &&
           settles(query, target, found);
  }

  static double chord(const Vector& a, const Vector& b) { return std::sqrt(squared_chord(a, b)); }

  /// No other site has a shorter chord.
  [[nodiscard]] double clearance(const Vector& target) const {
    return (1 - 0x1p-48) * radius_ - chord(centre_, target);
  }

  void measure_chords(const Vector& target) {
    for (std::size_t i = 0; i < kKept; ++i)
      chords_[i] = sites_[i] == nullptr ? kInfinity : chord(embedded_[i], target);
  }

  bool gather(Point query, const Vector& target) {
    const auto nearest = shortcut_.nearest(sets_, query, kKept + 1);
    if (!nearest) return false;
    const auto wanted = nearest->first(std::min(kKept, nearest->size()));
    for (const Site*& site : sites_) {
      if (std::ranges::count(wanted, site, &NearbySite::site) == 0) site = nullptr;
    }
    for (const NearbySite& nearby : wanted) {
      if (std::ranges::count(sites_, nearby.site) > 0) continue;
      const std::size_t i = std::ranges::find(sites_, nullptr) - sites_.begin();
      sites_[i] = nearby.site;
      embedded_[i] = Metric::embed(nearby.site->place.point);
      facings_[i].move_to(nearby.site->place);
    }
    centre_ = target;
    radius_ = nearest->size() > kKept ? std::sqrt(nearest->back().distance) : kInfinity;
    measure_chords(target);
    return true;
  }

  bool settles(Place query, const Vector& target, Collector<Neighbor>& found) {
    const auto may_win = [&](double length) {
      return length < kInfinity && found.wants(Metric::distance_of(std::max(length, 0.0)));
    };
    while (true) {
      const std::size_t i = std::ranges::min_element(chords_) - chords_.begin();
      if (!may_win(chords_[i])) return !may_win(clearance(target));
      const double distance = facings_[i].distance_to(own_, polygon_);
      is_winding_ = is_winding_ || distance > Metric::distance(sites_[i]->place.point, query.point);
      found.offer({sites_[i]->id, distance});
      chords_[i] = kInfinity;
    }
  }

  const SimplePolygon<Metric>& polygon_;
  SiteSets<Metric> sets_;
  Shortcut<Metric>& shortcut_;
  Backoff backoff_;
  /// Whether the last query met a site that it could not see.
  bool is_winding_ = false;

  /// All the sites whose chords from the centre are shorter than the radius.
  Vector centre_{};
  double radius_ = 0;
  std::array<const Site*, kKept> sites_{};
  std::array<Vector, kKept> embedded_{};
  std::array<Facing<Metric>, kKept> facings_;
  /// The query's, to those sites that it has yet to measure.
  std::array<double, kKept> chords_{};
  Facing<Metric> own_;
};

}  // namespace nearway
