// A search outward from one place, in a component with holes. Its cost grows with the area that it
// covers, so it is steered by a lower bound on what remains of the way (A*).
#pragma once

#include <algorithm>
#include <iterator>
#include <set>
#include <unordered_map>
#include <utility>
#include <vector>

#include "index/collector.h"
#include "index/site.h"
#include "wavefront/wave.h"

namespace nearway {

/// The wanted sites among those reached so far, when a site may be reached again by a shorter way.
class Tally {
 public:
  void start(Wanted wanted) {
    wanted_ = wanted;
    ranked_.clear();
    best_ = {};
  }

  [[nodiscard]] double limit() const {
    return ranked_.size() == wanted_.k ? ranked_.rbegin()->first : wanted_.max_distance;
  }

  /// Returns whether this is the site's shortest way so far, and short enough to count.
  bool offer(SiteId site, double distance) {
    if (distance > limit() || (distance == limit() && ranked_.size() == wanted_.k)) return false;
    const auto [entry, is_new] = best_.try_emplace(site, distance);
    if (!is_new && entry->second <= distance) return false;
    ranked_.erase({std::exchange(entry->second, distance), site});
    ranked_.emplace(distance, site);
    if (ranked_.size() > wanted_.k) ranked_.erase(std::prev(ranked_.end()));
    return true;
  }

  void offer_to(Collector<Neighbor>& found) const {
    for (const auto& [distance, site] : ranked_) found.offer({site, distance});
  }

  /// Distances with their sites, nearest first.
  [[nodiscard]] const std::set<std::pair<double, SiteId>>& ranked() const { return ranked_; }

 private:
  Wanted wanted_;
  std::set<std::pair<double, SiteId>> ranked_;
  std::unordered_map<SiteId, double> best_;
};

/// What an outward search looks for.
class Goal {
 public:
  /// The way from an origin into a triangle.
  class Beam {
   public:
    /// Where to measure from, and whether a site that far from there in a straight line can count.
    [[nodiscard]] virtual Point centre() const = 0;
    [[nodiscard]] virtual bool wants(double distance) const = 0;
    virtual void offer(const Site& site) = 0;
  };

  /// Offers the beam those sites of the triangle that it may want.
  virtual void visit(TriangleId triangle, Beam& beam) const = 0;

  [[nodiscard]] virtual bool may_lie_in(const Pocket& pocket) const = 0;

  /// No site is nearer to the vertex than this. It must change no faster than distance does.
  [[nodiscard]] virtual double remaining(VertexId vertex) const = 0;

  /// The site, if there is only one.
  [[nodiscard]] virtual const Site* only() const { return nullptr; }
};

template <class Metric>
class Outward {
 public:
  static constexpr bool kKeepsWindows = false;

  /// Each thread has one, whose space is kept from search to search.
  static Outward& of_this_thread() {
    thread_local Outward outward;
    return outward;
  }

  const Tally& run(const Portals& portals, Place from, const Goal& goal, Wanted wanted) {
    portals_ = &portals;
    goal_ = &goal;
    start_rank_ = portals.pocket(from.triangle).rank;
    tally_.start(wanted);
    for (const VertexId vertex : asked_) remaining_[vertex] = kUnknown;
    asked_.clear();
    remaining_.resize(std::max(remaining_.size(), portals.component().points.size()), kUnknown);
    wave_.start(portals, *this);
    wave_.add_source(from, SourceId{0});
    wave_.run();
    return tally_;
  }

  /// After a search for one site, the vertices on the way there, from the last to the first.
  [[nodiscard]] std::vector<Point> way_back() const {
    std::vector<Point> points;
    for (VertexId at = last_bend_; at != kNo<VertexId>; at = wave_.label(at).previous) {
      points.push_back(portals_->point(at));
    }
    return points;
  }

 private:
  friend class Wave<Metric, Outward>;
  using Ruler = typename Metric::Ruler;
  static constexpr double kUnknown = -1;

  class Light final : public Goal::Beam {
   public:
    /// `window` is null if the origin sees the whole triangle.
    Light(Outward& search, const Origin& origin, const Window* window)
        : search_(search), origin_(origin), window_(window) {}

    [[nodiscard]] Point centre() const override { return origin_.point; }
    [[nodiscard]] bool wants(double distance) const override {
      return search_.wants(origin_.offset + distance);
    }

    void offer(const Site& site) override {
      if (window_ != nullptr && !window_->shines_on(site.place.point)) return;
      const double distance = origin_.offset + Metric::distance(origin_.point, site.place.point);
      if (search_.tally_.offer(site.id, distance)) search_.last_bend_ = origin_.vertex;
    }

   private:
    Outward& search_;
    const Origin& origin_;
    const Window* window_;
  };

  double remaining(VertexId vertex) {
    if (remaining_[vertex] == kUnknown) {
      remaining_[vertex] = goal_->remaining(vertex);
      asked_.push_back(vertex);
    }
    return remaining_[vertex];
  }

  double key(VertexId vertex, double distance) { return distance + remaining(vertex); }

  double key(const Door<Metric>& door, const Window& window) {
    const auto [from, to] = window.lit;
    const auto way_to = [&](double position) {
      return window.origin.offset + Ruler::distance(window.sight, position);
    };
    if (const Site* site = goal_->only()) {
      const Sight sight = door.ruler().sight(site->place.point);
      const auto through = [&](double position) {
        return way_to(position) + Ruler::distance(sight, position);
      };
      const double straight = Ruler::meeting(window.sight, {sight.along, -sight.height});
      if (from <= straight && straight <= to) return through(straight);
      // There is no meeting if both lie on the door's line.
      return std::isnan(straight) ? window.origin.offset : std::min(through(from), through(to));
    }
    const Portal& portal = (*portals_)[forward(door_of(window.portal))];
    const double length = door.ruler().length();
    const double at_start = remaining(portal.left);
    const double at_end = remaining(portal.right);
    return std::max(
        {Door<Metric>::nearest(window) + std::max(0.0, (at_start + at_end - length) / 2),
         way_to(to) + at_start - to, way_to(from) + at_end - (length - from)});
  }

  /// Keys are rounded, and one that ties with the limit must not end the search.
  [[nodiscard]] bool wants(double key) const {
    const double limit = tally_.limit();
    return key < kInfinity &&
           key <= limit + 0x1p-48 * (limit + Metric::scale(portals_->largest_coordinate()));
  }

  [[nodiscard]] bool skips(TriangleId triangle) const {
    const Pocket& pocket = portals_->pocket(triangle);
    return !pocket.holds(start_rank_) && !goal_->may_lie_in(pocket);
  }

  void on_window(const Window& window) {
    Light light(*this, window.origin, &window);
    goal_->visit((*portals_)[window.portal].triangle, light);
  }

  void on_origin(TriangleId triangle, const Origin& origin) {
    Light light(*this, origin, nullptr);
    goal_->visit(triangle, light);
  }

  void on_label(VertexId /*vertex*/, SourceId /*source*/) {}

  const Portals* portals_ = nullptr;
  const Goal* goal_ = nullptr;
  Wave<Metric, Outward> wave_;
  std::uint32_t start_rank_ = 0;
  Tally tally_;
  VertexId last_bend_ = kNo<VertexId>;
  IdVector<VertexId, double> remaining_;
  std::vector<VertexId> asked_;
};

}  // namespace nearway
