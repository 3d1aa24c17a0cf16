#include "io/maps/route_map.h"

#include <fmt/format.h>

#include <array>
#include <cmath>
#include <utility>

#include "io/maps/flattening.h"
#include "io/maps/map_page.h"
#include "io/maps/map_panel.h"
#include "io/text/text.h"
#include "mesh/overlay.h"

namespace nearway::io {
namespace {

constexpr std::size_t kMostLabels = 80;
constexpr std::size_t kMostRoutes = 1500;
/// This many routes are drawn boldly, and their origins are named.
constexpr std::size_t kFewRoutes = 60;

// Blue and vermilion stay apart in grey, and for colour-blind readers.
constexpr std::string_view kBlue = "#3b7bb0";
constexpr std::string_view kVermilion = "#d5480f";
constexpr Pen kRoute{"#7fa9cc", 0.7};
constexpr Pen kBoldRoute{kBlue, 1.3};
constexpr Pen kMisledRoute{kVermilion, 1.3};
constexpr Pen kStraight{"#222", 0.9, true};
constexpr Pen kLongWay{"#777", 1.3};
constexpr Pen kShape{"#1b6b3a", 1.2};
constexpr std::string_view kShapeFill = "#b9dcb4";
constexpr Marker kTarget{Marker::Form::kSquare, 3, "#1a1a1a", {"#fff", 0.8}};
constexpr Marker kOrigin{Marker::Form::kCircle, 1.6, kBlue};
constexpr Marker kBoldOrigin{Marker::Form::kCircle, 2.8, kBlue, {"#fff", 0.7}};
constexpr Marker kMisled{Marker::Form::kCircle, 2.8, kVermilion, {"#fff", 0.7}};

/// Smaller for a crowd.
Marker sized(Marker marker, std::size_t count) {
  const double factor = std::clamp(std::sqrt(500 / (static_cast<double>(count) + 1)), 0.45, 1.0);
  marker.radius = std::max(marker.radius * factor, 1.0);
  marker.outline.width *= factor * factor;
  return marker;
}

void add_lines(Box& box, std::span<const Line> lines) {
  for (const Line& line : lines) {
    for (const Point point : line) box.add(point);
  }
}

}  // namespace

/// A map; beside or below it the legend, a close view of the worst case, and the credit.
class RouteMap::Drawing {
 public:
  explicit Drawing(const RouteMap& map)
      : map_(map),
        // One step for both kinds, so that the sample shows them in proportion.
        step_((map.routes_.size() + map.misled_.size()) / (kMostRoutes + 1) + 1),
        routes_(sample(map.routes_, route_line, &Trip::to)),
        misled_routes_(sample(map.misled_, route_line, &Trip::to)),
        straight_lines_(sample(map.misled_, straight_line, &Trip::straight)),
        flat_(map.domain_, map.crs_, spread(), map.is_water_),
        projections_(flat_.description()),
        is_bold_(routes_.size() + misled_routes_.size() <= kFewRoutes),
        targets_(flat_.points(map.targets_)),
        origins_(flat_.points(map.origins_)),
        unanswered_(flat_.points(map.unanswered_)) {
    for (const Trip& trip : map.misled_) misled_.push_back(flat_.point(trip.from));
  }

  std::string svg(std::string_view credit) {
    MapPage page(flat_.view(used()), flat_.is_world());
    draw_legend(page);
    draw_main(page, map_.worst_ ? draw_worst(page, *map_.worst_) : std::nullopt);
    return page.svg(map_.words_.route, projections_, credit);
  }

 private:
  [[nodiscard]] std::vector<Line> sample(const std::vector<Trip>& trips,
                                         Line (*trace)(const Domain&, Point, Point),
                                         Point Trip::*end) const {
    std::vector<Line> lines;
    for (std::size_t i = 0; i < trips.size(); i += step_)
      lines.push_back(trace(map_.domain_, trips[i].from, trips[i].*end));
    return lines;
  }

  [[nodiscard]] Spread spread() const {
    Spread all;
    if (!map_.domain_.info().lonlat) return all;
    for (const auto* lines : {&routes_, &misled_routes_}) {
      for (const Line& line : *lines) all.add(line);
    }
    for (const auto* points : {&map_.targets_, &map_.origins_, &map_.unanswered_}) {
      for (const Point point : *points) all.add(point);
    }
    for (const Trip& trip : map_.misled_) all.add(trip.from);
    return all;
  }

  [[nodiscard]] Box used() const {
    Box used;
    add_lines(used, flat_.lines(routes_));
    add_lines(used, flat_.lines(misled_routes_));
    for (const Line* points : {&targets_, &origins_, &misled_}) add_lines(used, {points, 1});
    for (const Point point : unanswered_) {
      if (flat_.land_bounds().contains(point)) used.add(point);
    }
    return used;
  }

  [[nodiscard]] Pen route_pen() const { return is_bold_ ? kBoldRoute : kRoute; }
  [[nodiscard]] Marker origin_marker() const { return is_bold_ ? kBoldOrigin : kOrigin; }

  void draw_shapes(MapPanel& panel, const Shapes& shapes) const {
    std::vector<Ring> rings;
    std::vector<Line> lines = shapes.lines;
    for_each_ring(shapes.polygons, [&](RingName, const Ring& ring) {
      flat_.add_ring(rings, ring);
      lines.push_back(ring);
    });
    panel.area(rings, kShapeFill);
    panel.lines(flat_.lines(lines), kShape);
  }

  void draw_main(MapPage& page, const std::optional<Box>& close_view) {
    MapPanel panel(page.canvas(), page.frame(), page.view());
    panel.land(flat_.land());
    for (const Shapes& shapes : map_.shapes_) draw_shapes(panel, shapes);
    panel.graticule(flat_);
    panel.lines(flat_.lines(routes_), route_pen());
    panel.markers(origins_, sized(origin_marker(), origins_.size()));
    panel.markers(unanswered_, sized(kUnanswered, unanswered_.size()));
    // Among many, the routes must not bury the points.
    const double weight = misled_routes_.size() > 100 ? 0.45 : 1;
    panel.lines(flat_.lines(straight_lines_), {kStraight.colour, kStraight.width * weight, true});
    panel.lines(flat_.lines(misled_routes_), {kMisledRoute.colour, kMisledRoute.width * weight});
    panel.markers(misled_, sized(kMisled, misled_.size()));
    panel.markers(targets_, sized(kTarget, targets_.size()));
    if (close_view) panel.box(*close_view, {"#555", 0.6});
    panel.scale_bar(flat_, map_.crs_);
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
    if (is_bold_) {
      for (const Point point : origins_) panel.keep_clear(point, kBoldOrigin.radius);
      for (const auto* routes : {&routes_, &misled_routes_}) panel.shun(flat_.lines(*routes));
    }
    std::ranges::sort(order);
    for (const auto& [routes, i] : order) {
      panel.label(targets_[i], map_.names_[i], {.size = 10.5, .halo = true});
    }
    if (!is_bold_) return;
    for (const auto& [point, name] : map_.origin_names_) {
      if (std::ranges::count(map_.targets_, point) > 0) continue;
      panel.label(flat_.point(point), name, {.size = 10.5, .colour = "#24527a", .halo = true});
    }
  }

  void draw_legend(MapPage& page) {
    const Words& words = map_.words_;
    page.key(look_of(flat_.land()), "Where travel is allowed");
    page.key(kTarget, words.target, targets_.size());
    if (!map_.shapes_.empty())
      page.key(kShape, fmt::format("{} ({})", words.target, with_commas(map_.shapes_.size())));
    page.key(origin_marker(), words.origin, origins_.size());
    if (!routes_.empty()) page.key(route_pen(), words.route);
    page.key(kMisled, "Query for which the straight line names another site", misled_.size());
    if (!misled_.empty()) {
      page.key(kMisledRoute, "Its route to the nearest site");
      page.key(kStraight, "Its straight line to the other site");
    }
    page.key(kUnanswered, "Outside the domain, or with no route", unanswered_.size());
    if (step_ > 1)
      page.write(fmt::format("One route in {} is drawn.", with_commas(step_)), MapPage::kBody);
  }

  /// Returns the part of the main map that it shows, if the two have the same projection.
  std::optional<Box> draw_worst(MapPage& page, const Worst& worst) {
    const auto [from, to, straight] = worst.trip;
    const std::array ways{route_line(map_.domain_, from, to),
                          route_line(map_.domain_, from, straight),
                          straight_line(map_.domain_, from, straight)};
    std::optional<Flattening> own;
    if (flat_.is_world()) {
      Spread spread;
      for (const Line& way : ways) spread.add(way);
      own.emplace(map_.domain_, map_.crs_, spread, map_.is_water_);
      projections_ += ". Close view: " + own->description();
    }
    const Flattening& flat = own ? *own : flat_;
    const Trip trip{flat.point(from), flat.point(to), flat.point(straight)};
    const std::vector<Line> route = flat.lines({&ways[0], 1});
    const std::vector<Line> long_way = flat.lines({&ways[1], 1});
    const std::vector<Line> direct = flat.lines({&ways[2], 1});
    Box used;
    add_lines(used, flat.lines(ways));
    const Box view = Box{used.centre(), used.centre()}.grown(0.68 * used.longer_side());

    page.next_column(24);
    page.write(misled_.size() > kMostRoutes ? "Where the straight line misleads"
                                            : "Where the straight line misleads most",
               MapPage::kHeading);
    page.take(2);
    MapPanel panel(page.canvas(), page.take(MapPage::kSideWidth), view);
    const Pen bold{kVermilion, 2};
    panel.land(flat.land());
    panel.graticule(flat);
    panel.lines(long_way, kLongWay);
    panel.lines(direct, kStraight);
    panel.lines(route, bold);
    panel.markers(std::array{trip.to, trip.straight}, {kTarget.form, 4, kTarget.fill, {"#fff"}});
    panel.markers(std::array{trip.from}, {kMisled.form, 4, kMisled.fill, {"#fff"}});
    panel.scale_bar(flat, map_.crs_);
    for (const Line& line : flat.lines(ways)) keep_clear(panel, line);
    const Font font{.size = 12.5, .halo = true};
    panel.label(trip.from, worst.query, font);
    panel.label(trip.to, worst.nearest, font);
    panel.label(trip.straight, worst.straight, font);
    panel.finish();
    page.next_column(10);

    const auto length = [&](double value) { return length_text(value, map_.crs_); };
    page.key(bold, fmt::format("{} to {}: {}", worst.query, worst.nearest, length(worst.distance)));
    page.key(kStraight, fmt::format("To {} in a straight line: {}", worst.straight,
                                    length(map_.domain_.straight_distance(from, straight))));
    if (!ways[1].empty()) {
      page.key(kLongWay, fmt::format("To {} by the shortest route: {}", worst.straight,
                                     length(worst.distance_to_straight)));
    }
    return own ? std::nullopt : std::optional(view);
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
  std::size_t step_;
  std::vector<Line> routes_;  // these three in the domain's coordinates
  std::vector<Line> misled_routes_;
  std::vector<Line> straight_lines_;
  Flattening flat_;
  std::string projections_;
  bool is_bold_;
  Line targets_;  // and the rest in the map's
  Line origins_;
  Line unanswered_;
  std::vector<Point> misled_;
};

RouteMap::RouteMap(Domain domain, Crs crs, std::optional<bool> is_water, Words words)
    : domain_(std::move(domain)), crs_(std::move(crs)), is_water_(is_water), words_(words) {}

void RouteMap::add_target(const Record& target) {
  targets_.push_back(target.point);
  if (targets_.size() <= kMostLabels) names_.push_back(shortened(target.id));
}

void RouteMap::add_target(const Shapes& shapes) { shapes_.push_back(shapes); }

void RouteMap::add_origin(const Record& origin, bool answered) {
  (answered ? origins_ : unanswered_).push_back(origin.point);
  if (answered) name_origin(origin);
}

void RouteMap::name_origin(const Record& origin) {
  if (origin_names_.size() < kFewRoutes)
    origin_names_.emplace_back(origin.point, shortened(origin.id));
}

void RouteMap::add_route(Point from, Point to) { routes_.push_back({from, to}); }

void RouteMap::add_misled(const Record& query, const Record& nearest, double distance,
                          const Record& straight) {
  misled_.push_back({query.point, nearest.point, straight.point});
  name_origin(query);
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
