#include "io/route_map.h"

#include <fmt/core.h>

#include <array>
#include <cmath>
#include <utility>

#include "io/flattening.h"
#include "io/map_page.h"
#include "io/map_panel.h"
#include "io/text.h"

namespace nearway::io {
namespace {

constexpr std::size_t kMostLabels = 80;
constexpr std::size_t kMostRoutes = 1500;

// Blue and vermilion stay apart in grey, and for colour-blind readers.
constexpr std::string_view kBlue = "#3b7bb0";
constexpr std::string_view kVermilion = "#d5480f";
constexpr Pen kRoute{"#7fa9cc", 0.7};
constexpr Pen kMisledRoute{kVermilion, 1.3};
constexpr Pen kStraight{"#222", 0.9, true};
constexpr Pen kLongWay{"#777", 1.3};
constexpr Marker kTarget{Marker::Form::kSquare, 3, "#1a1a1a", {"#fff", 0.8}};
constexpr Marker kOrigin{Marker::Form::kCircle, 1.6, kBlue};
constexpr Marker kMisled{Marker::Form::kCircle, 2.8, kVermilion, {"#fff", 0.7}};
constexpr Marker kUnanswered{Marker::Form::kCross, 2.2, "none", {"#666", 1}};

/// Smaller for a crowd.
Marker sized(Marker marker, std::size_t count) {
  const double factor = std::clamp(std::sqrt(500 / (static_cast<double>(count) + 1)), 0.45, 1.0);
  marker.radius = std::max(marker.radius * factor, 1.0);
  marker.outline.width *= factor * factor;
  return marker;
}

}  // namespace

/// A map on the left; beside it the legend, a close view of the worst case, and the credit.
class RouteMap::Drawing {
 public:
  explicit Drawing(const RouteMap& map)
      : map_(map),
        flat_(map.domain_, map.crs_),
        targets_(flat_.points(map.targets_)),
        origins_(flat_.points(map.origins_)),
        unanswered_(flat_.points(map.unanswered_)) {
    // One step for both kinds, so that the sample shows them in proportion.
    step_ = (map.routes_.size() + map.misled_.size()) / (kMostRoutes + 1) + 1;
    for (std::size_t i = 0; i < map.routes_.size(); i += step_) {
      routes_.push_back(route(map.routes_[i].from, map.routes_[i].to));
    }
    for (std::size_t i = 0; i < map.misled_.size(); i += step_) {
      const Trip& trip = map.misled_[i];
      misled_routes_.push_back(route(trip.from, trip.to));
      straight_lines_.push_back({flat_.point(trip.from), flat_.point(trip.straight)});
    }
    for (const Trip& trip : map.misled_) misled_.push_back(flat_.point(trip.from));
  }

  std::string svg(std::string_view credit) {
    MapPage page(bounds(flat_.land()), used());
    draw_legend(page);
    const Box close_view = map_.worst_ ? draw_worst(page, *map_.worst_) : Box();
    draw_main(page, close_view);
    return page.svg(map_.words_.route, flat_.description(), credit);
  }

 private:
  [[nodiscard]] Line route(Point from, Point to) const {
    return flat_.line(route_line(map_.domain_, from, to));
  }

  [[nodiscard]] Box used() const {
    Box used;
    const auto add = [&](const Line& line) {
      for (const Point point : line) used.add(point);
    };
    std::ranges::for_each(routes_, add);
    std::ranges::for_each(misled_routes_, add);
    for (const Line* points : {&targets_, &origins_, &misled_}) add(*points);
    const Box whole = bounds(flat_.land());
    for (const Point point : unanswered_) {
      if (whole.contains(point)) used.add(point);
    }
    return used;
  }

  void draw_main(MapPage& page, const Box& close_view) {
    MapPanel panel(page.canvas(), page.frame(), page.view());
    panel.land(flat_.land());
    panel.lines(routes_, kRoute);
    panel.markers(origins_, sized(kOrigin, origins_.size()));
    panel.markers(unanswered_, sized(kUnanswered, unanswered_.size()));
    // Among many, the routes must not bury the points.
    const double weight = misled_routes_.size() > 100 ? 0.45 : 1;
    panel.lines(straight_lines_, {kStraight.colour, kStraight.width * weight, true});
    panel.lines(misled_routes_, {kMisledRoute.colour, kMisledRoute.width * weight});
    panel.markers(misled_, sized(kMisled, misled_.size()));
    panel.markers(targets_, sized(kTarget, targets_.size()));
    if (map_.worst_) panel.box(close_view, {"#555", 0.6});
    panel.scale_bar(map_.crs_);
    if (targets_.size() <= kMostLabels) draw_labels(panel);
    panel.finish();
  }

  /// Where there is no room for all, the targets with the most routes keep their names.
  void draw_labels(MapPanel& panel) const {
    std::vector<std::pair<std::ptrdiff_t, std::size_t>> order;
    for (std::size_t i = 0; i < targets_.size(); ++i) {
      panel.keep_clear(targets_[i], kTarget.radius);
      order.emplace_back(-std::ranges::count(map_.routes_, map_.targets_[i], &Trip::to), i);
    }
    if (misled_.size() <= kMostLabels) {
      for (const Point point : misled_) panel.keep_clear(point, kMisled.radius);
    }
    std::ranges::sort(order);
    for (const auto& [routes, i] : order) {
      panel.label(targets_[i], map_.names_[i], {.size = 10.5, .halo = true});
    }
  }

  void draw_legend(MapPage& page) {
    const Words& words = map_.words_;
    page.key(kLand, "Where travel is allowed");
    page.key(kTarget, words.target, targets_.size());
    page.key(kOrigin, words.origin, origins_.size());
    if (!routes_.empty()) page.key(kRoute, words.route);
    page.key(kMisled, "Query for which the straight line names another site", misled_.size());
    if (!misled_.empty()) {
      page.key(kMisledRoute, "Its route to the nearest site");
      page.key(kStraight, "Its straight line to the other site");
    }
    page.key(kUnanswered, "Outside the domain, or with no route", unanswered_.size());
    if (step_ > 1)
      page.write(fmt::format("One route in {} is drawn.", with_commas(step_)), MapPage::kBody);
  }

  /// Returns the part of the world that it shows.
  Box draw_worst(MapPage& page, const Worst& worst) {
    const auto [from, to, straight] = worst.trip;
    const Trip trip{flat_.point(from), flat_.point(to), flat_.point(straight)};
    const Line route = this->route(from, to);
    const Line long_way = this->route(from, straight);
    Box used = bounds(route);
    used.add(trip.straight);
    for (const Point point : long_way) used.add(point);
    const Box view = Box{used.centre(), used.centre()}.grown(0.68 * used.longer_side());

    page.take(24);
    page.write(misled_.size() > kMostRoutes ? "Where the straight line misleads"
                                            : "Where the straight line misleads most",
               MapPage::kHeading);
    page.take(2);
    MapPanel panel(page.canvas(), page.take(MapPage::kSideWidth), view);
    const Pen bold{kVermilion, 2};
    panel.land(flat_.land());
    panel.lines(std::array{long_way}, kLongWay);
    panel.lines(std::array{Line{trip.from, trip.straight}}, kStraight);
    panel.lines(std::array{route}, bold);
    panel.markers(std::array{trip.to, trip.straight}, {kTarget.form, 4, kTarget.fill, {"#fff"}});
    panel.markers(std::array{trip.from}, {kMisled.form, 4, kMisled.fill, {"#fff"}});
    panel.scale_bar(map_.crs_);
    for (const Line& line : {route, long_way, Line{trip.from, trip.straight}}) {
      keep_clear(panel, line);
    }
    const Font font{.size = 12.5, .halo = true};
    panel.label(trip.from, worst.query, font);
    panel.label(trip.to, worst.nearest, font);
    panel.label(trip.straight, worst.straight, font);
    panel.finish();
    page.take(10);

    const auto length = [&](double value) { return length_text(value, map_.crs_); };
    page.key(bold, fmt::format("{} to {}: {}", worst.query, worst.nearest, length(worst.distance)));
    page.key(kStraight, fmt::format("To {} in a straight line: {}", worst.straight,
                                    length(map_.domain_.straight_distance(from, straight))));
    if (!long_way.empty()) {
      page.key(kLongWay, fmt::format("To {} by the shortest route: {}", worst.straight,
                                     length(worst.distance_to_straight)));
    }
    return view;
  }

  static void keep_clear(MapPanel& panel, const Line& line) {
    for (std::size_t i = 1; i < line.size(); ++i) {
      for (int step = 0; step < 20; ++step) {
        const double t = step / 20.0;
        panel.keep_clear(
            {std::lerp(line[i - 1].x, line[i].x, t), std::lerp(line[i - 1].y, line[i].y, t)}, 1);
      }
    }
  }

  const RouteMap& map_;
  Flattening flat_;
  Line targets_;
  Line origins_;
  Line unanswered_;
  std::size_t step_ = 1;
  std::vector<Line> routes_;
  std::vector<Line> misled_routes_;
  std::vector<Line> straight_lines_;
  std::vector<Point> misled_;
};

RouteMap::RouteMap(Domain domain, Crs crs, Words words)
    : domain_(std::move(domain)), crs_(std::move(crs)), words_(words) {}

void RouteMap::add_target(const Record& target) {
  targets_.push_back(target.point);
  if (targets_.size() <= kMostLabels) names_.push_back(shortened(target.id));
}

void RouteMap::add_origin(Point origin, bool answered) {
  (answered ? origins_ : unanswered_).push_back(origin);
}

void RouteMap::add_route(Point from, Point to) { routes_.push_back({from, to}); }

void RouteMap::add_misled(const Record& query, const Record& nearest, double distance,
                          const Record& straight) {
  misled_.push_back({query.point, nearest.point, straight.point});
  // Measuring may be a search of its own, so among very many only a sample is tried.
  if (misled_.size() > kMostRoutes && misled_.size() % (misled_.size() / kMostRoutes * 16) != 0)
    return;
  const double other = domain_.distance(query.point, straight.point).value_or(kInfinity);
  if (worst_ && other - distance <= worst_->distance_to_straight - worst_->distance) return;
  worst_ = {
      misled_.back(), shortened(query.id), shortened(nearest.id), shortened(straight.id), distance,
      other};
}

std::string RouteMap::svg(std::string_view credit) const { return Drawing(*this).svg(credit); }

}  // namespace nearway::io
