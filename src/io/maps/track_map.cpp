#include "io/maps/track_map.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <tuple>
#include <utility>

#include "api/domain_impl.h"
#include "io/maps/map_page.h"
#include "io/maps/map_panel.h"

namespace nearway::io {
namespace {

/// Okabe and Ito's colours (2008), which colour-blind readers tell apart, without their faint
/// yellow.
constexpr std::array<std::string_view, 7> kTrackColours{"#e69f00", "#0072b2", "#000000", "#d55e00",
                                                        "#009e73", "#cc79a7", "#56b4e9"};
/// With more tracks than colours, up to this many get a small map each.
constexpr std::size_t kMostSmallMaps = 48;
/// Up to this many fixes are named.
constexpr std::size_t kFewFixes = 60;
/// Beyond this many distinct legs, lines are fine, and what others of its colour hide is left out.
constexpr std::size_t kManyLegs = 20'000;

/// One track, in the domain's coordinates until the projection is chosen.
struct DrawnTrack {
  std::string name;
  std::vector<std::size_t> fixes;  ///< Positions of those that its legs use.
  std::size_t first = 0;           ///< The position of its first fix, and of its last.
  std::size_t last = 0;
  std::vector<Line> routes;
  Line dots;
};

/// A route for each leg, which is empty if an earlier leg of its track joins the same points.
std::vector<Line> distinct_routes(const TrackMap& map, const Batch& batch) {
  const auto start_of = [&](std::size_t leg) { return map.fixes[map.legs[leg].from]; };
  const auto end_of = [&](std::size_t leg) { return map.fixes[map.legs[leg].to].point; };
  const auto ends_of = [&](std::size_t leg) {
    return std::tuple(start_of(leg).point.x, start_of(leg).point.y, end_of(leg).x, end_of(leg).y);
  };
  std::vector<std::size_t> order;
  for (std::size_t leg = 0; leg < map.legs.size(); ++leg) {
    if (map.legs[leg].distance > 0) order.push_back(leg);
  }
  // The legs of one pair of points come together, and among them those of one track.
  std::ranges::stable_sort(order, {}, ends_of);
  std::vector<std::size_t> firsts;
  std::vector<std::pair<std::size_t, std::size_t>> copies;  // A leg, and the first like it.
  for (std::size_t i = 0; i < order.size(); ++i) {
    if (i == 0 || ends_of(order[i - 1]) != ends_of(order[i])) {
      firsts.push_back(order[i]);
    } else if (start_of(order[i - 1]).track != start_of(order[i]).track) {
      copies.emplace_back(order[i], firsts.back());
    }
  }

  Batch by_legs = batch;
  if (batch.progress)
    by_legs.progress = [&](std::size_t done) {
      batch.progress(done * map.legs.size() / firsts.size());
    };
  std::vector<Line> routes(map.legs.size());
  map.domain.impl().for_each_pair(firsts.size(), by_legs, [&](std::size_t begin, std::size_t end) {
    for (const std::size_t leg : std::span(firsts).subspan(begin, end - begin))
      routes[leg] = route_line(map.domain, start_of(leg).point, end_of(leg));
  });
  for (const auto& [leg, first] : copies) routes[leg] = routes[first];
  return routes;
}

class TrackDrawing {
 public:
  TrackDrawing(const TrackMap& map, const Batch& batch) : map_(map) {
    sort_fixes(batch);
    join_routes(batch);
    for (const Position& position : map.positions)
      tracks_[map.fixes[position.fix].track].dots.push_back(position.point);
    std::erase_if(tracks_, [](const DrawnTrack& track) { return track.fixes.empty(); });
    for (const Leg& leg : map.legs) {
      if (leg.status != Status::kOk) unanswered_.push_back(map.fixes[leg.to].point);
    }
    flatten();
  }

  std::string svg(std::string_view credit) {
    MapPage page(flat_->view(used_), flat_->is_world());
    if (has_small_maps()) draw_small_maps(page);
    draw_legend(page);
    draw_main(page);
    return page.svg("Tracks", flat_->description(), credit);
  }

 private:
  void sort_fixes(const Batch& batch) {
    Line points(map_.fixes.size());
    std::ranges::transform(map_.fixes, points.begin(), &Fix::point);
    const std::vector<std::uint8_t> inside = map_.domain.contains_each(points, {batch.threads});
    for (std::size_t i = 0; i < points.size(); ++i) {
      const auto [point, number, time] = map_.fixes[i];
      if (inside[i] == 0 && is_finite(point)) unanswered_.push_back(point);
      if (inside[i] == 0 || number < 0 || !std::isfinite(time)) continue;
      if (number >= std::ssize(tracks_)) tracks_.resize(number + 1);
      DrawnTrack& track = tracks_[number];
      if (track.fixes.empty()) track.name = shortened(map_.track_name(i));
      if (track.fixes.empty() || time < map_.fixes[track.first].time) track.first = i;
      if (track.fixes.empty() || time >= map_.fixes[track.last].time) track.last = i;
      track.fixes.push_back(i);
      if (map_.positions.empty()) track.dots.push_back(point);
      ++fix_count_;
    }
  }

  /// Legs that follow each other make one line, since each alone may be too short to see.
  void join_routes(const Batch& batch) {
    for (auto leg = map_.legs.begin(); Line & route : distinct_routes(map_, batch)) {
      std::vector<Line>& own = tracks_[map_.fixes[(leg++)->from].track].routes;
      if (route.empty()) continue;
      ++route_count_;
      if (own.empty() || own.back().back() != route.front()) {
        own.push_back(std::move(route));
      } else {
        own.back().insert(own.back().end(), route.begin() + 1, route.end());
      }
    }
  }

  /// Chooses the projection, and carries everything onto the map.
  void flatten() {
    Spread spread;
    if (map_.domain.info().lonlat) {
      for (const DrawnTrack& track : tracks_) {
        for (const Line& route : track.routes) spread.add(route);
        for (const std::size_t fix : track.fixes) spread.add(map_.fixes[fix].point);
      }
      for (const Point point : unanswered_) spread.add(point);
    }
    flat_.emplace(map_.domain, map_.crs, spread, map_.is_water);
    for (DrawnTrack& track : tracks_) {
      track.routes = flat_->lines(track.routes);
      track.dots = flat_->points(track.dots);
      for (const std::size_t fix : track.fixes) used_.add(place_of(fix));
      for (const Line& route : track.routes) {
        for (const Point point : route) used_.add(point);
      }
    }
    unanswered_ = flat_->points(unanswered_);
    for (const Point point : unanswered_) {
      if (flat_->land_bounds().contains(point)) used_.add(point);
    }
  }

  [[nodiscard]] Point place_of(std::size_t fix) const {
    return flat_->point(map_.fixes[fix].point);
  }
  [[nodiscard]] bool has_own_colours() const { return tracks_.size() <= kTrackColours.size(); }
  [[nodiscard]] bool has_small_maps() const {
    return !has_own_colours() && tracks_.size() <= kMostSmallMaps;
  }
  [[nodiscard]] bool is_crowded() const { return route_count_ > kManyLegs; }

  /// A track alone is blue.
  [[nodiscard]] std::string_view colour_of(std::size_t track) const {
    return kTrackColours[tracks_.size() == 1 ? 1 : track % kTrackColours.size()];
  }

  /// Animals pass between the same receivers. So each of a few tracks is narrower than the one
  /// before, which then still shows on both sides of it.
  [[nodiscard]] double width_of(std::size_t track) const {
    if (is_crowded() || !has_own_colours()) return is_crowded() ? 0.5 : 0.9;
    const auto later = static_cast<double>(tracks_.size() - 1 - track);
    return 1.1 + later * std::min(1.2, 3.6 / static_cast<double>(tracks_.size()));
  }

  /// Lines are finer under positions, so that those stand out.
  [[nodiscard]] Pen pen_of(std::size_t track) const {
    const bool is_finer = !map_.positions.empty() && has_own_colours() && !is_crowded();
    return {colour_of(track), is_finer ? (1 + width_of(track)) / 3 : width_of(track)};
  }

  [[nodiscard]] Marker dot_of(std::size_t track) const {
    return {Marker::Form::kCircle, has_own_colours() ? 1.6 + width_of(track) / 3 : 1.2,
            colour_of(track)};
  }

  static Marker start_of(std::string_view colour, double radius = 3.5) {
    return {Marker::Form::kSquare, radius, "#fff", {colour, radius / 2.5}};
  }

  void draw_legend(MapPage& page) const {
    page.key(look_of(flat_->land()), "Where travel is allowed");
    const bool has_positions = !map_.positions.empty();
    const std::string_view colour = tracks_.size() == 1 ? colour_of(0) : "#555";
    page.key(start_of(colour), "First fix of a track");
    if (!is_crowded())
      page.key({Marker::Form::kCircle, 2.2, colour}, has_positions ? "Position" : "Fix",
               has_positions ? map_.positions.size() : fix_count_);
    if (route_count_ > 0)
      page.key(Pen{colour, 1.1}, fmt::format("Leg ({})", with_commas(map_.legs.size())));
    page.key(kUnanswered, "Outside the domain, or with no route", unanswered_.size());
    if (tracks_.empty() || tracks_[0].name.empty()) return;
    page.next_column(10);
    page.write(counted(tracks_.size(), "track"), MapPage::kHeading);
    if (has_own_colours()) {
      for (std::size_t i = 0; i < tracks_.size(); ++i)
        page.key(Pen{colour_of(i), std::max(width_of(i), 1.5)}, tracks_[i].name);
    } else {
      page.write(has_small_maps()
                     ? "Colours repeat, so each has a small map."
                     : "Colours repeat. Each is named at its last fix, where there is room, and "
                       "under the pointer in a browser.",
                 MapPage::kBody);
    }
  }

  void draw_routes(MapPanel& panel, std::size_t track, const Pen& pen,
                   std::vector<bool>& inked) const {
    is_crowded() ? panel.new_lines(tracks_[track].routes, pen, inked)
                 : panel.lines(tracks_[track].routes, pen);
  }

  void draw_main(MapPage& page) const {
    MapPanel panel(page.canvas(), page.frame(), page.view());
    panel.land(flat_->land());
    panel.graticule(*flat_);
    std::array<std::vector<bool>, kTrackColours.size()> inked;
    std::array<Line, kTrackColours.size()> dots;
    for (std::size_t i = 0; i < tracks_.size(); ++i) {
      const DrawnTrack& track = tracks_[i];
      page.canvas().begin_name(track.name.empty() ? "Track" : track.name);
      draw_routes(panel, i, pen_of(i), inked[i % inked.size()]);
      page.canvas().end_name();
      Line& own = dots[i % dots.size()];
      own.insert(own.end(), track.dots.begin(), track.dots.end());
    }
    // Among so many legs, dots would only bury the lines.
    for (std::size_t i = 0; i < std::min(dots.size(), tracks_.size()) && !is_crowded(); ++i)
      panel.markers(dots[i], dot_of(i));
    panel.markers(unanswered_, kUnanswered);
    for (std::size_t i = 0; i < tracks_.size(); ++i)
      panel.markers(std::array{place_of(tracks_[i].first)},
                    start_of(colour_of(i), has_own_colours() ? 3.5 : 2));
    panel.scale_bar(*flat_, map_.crs);
    draw_names(panel);
    panel.finish();
  }

  void draw_names(MapPanel& panel) const {
    const bool names_fixes = fix_count_ <= kFewFixes;
    const auto for_each_fix = [&](auto visit) {
      for (const DrawnTrack& track : tracks_) std::ranges::for_each(track.fixes, visit);
    };
    if (names_fixes) for_each_fix([&](std::size_t fix) { panel.keep_clear(place_of(fix), 3); });
    if (has_own_colours() && !is_crowded()) {
      for (const DrawnTrack& track : tracks_) panel.shun(track.routes);
    }
    const bool are_many = tracks_.size() > kMostSmallMaps;
    const Font font{.size = are_many ? 9 : 10.5, .bold = !are_many, .halo = true};
    for (const DrawnTrack& track : tracks_) {
      if (tracks_.size() > 1) panel.label(place_of(track.last), track.name, font);
    }
    if (!names_fixes) return;
    for_each_fix([&](std::size_t fix) {
      if (const std::string_view name = map_.fix_name(fix); !name.empty())
        panel.label(place_of(fix), shortened(name), {.size = 10.5, .halo = true});
    });
  }

  void draw_small_maps(MapPage& page) const {
    const std::vector<Box> frames = page.take_small_maps(tracks_.size());
    for (std::size_t i = 0; i < tracks_.size(); ++i) {
      const Box caption{frames[i].min - Point{0, 20}, {frames[i].max.x, frames[i].min.y}};
      page.canvas().begin_clip(caption);
      page.canvas().text(frames[i].min - Point{0, 4}, tracks_[i].name, {.size = 11, .bold = true});
      page.canvas().end_clip();
      MapPanel panel(page.canvas(), frames[i], page.view());
      panel.land(flat_->land());
      std::vector<bool> inked;
      draw_routes(panel, i, {colour_of(i), 1.3}, inked);
      panel.markers(std::array{place_of(tracks_[i].first)}, start_of(colour_of(i), 2));
      panel.finish();
    }
  }

  const TrackMap& map_;
  std::vector<DrawnTrack> tracks_;
  Line unanswered_;
  std::size_t fix_count_ = 0;
  std::size_t route_count_ = 0;
  std::optional<Flattening> flat_;
  Box used_;
};

}  // namespace

std::string TrackMap::svg(std::string_view credit, const Batch& batch) const {
  return TrackDrawing(*this, batch).svg(credit);
}

}  // namespace nearway::io
