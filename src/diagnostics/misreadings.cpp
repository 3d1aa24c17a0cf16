#include "diagnostics/misreadings.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "api/domain_impl.h"
#include "geometry/box.h"
#include "geometry/lonlat.h"
#include "geometry/point.h"
#include "nearway/coordinates.h"
#include "parsing/text.h"

namespace nearway {
namespace {

struct NamedCrs {
  std::string code;
  std::string name;
};

/// The projections that points are often in, near a place.
std::vector<NamedCrs> likely_projections(Point lonlat) {
  std::vector<NamedCrs> systems{{"EPSG:3857", "Web Mercator"}};
  if (is_finite(lonlat)) {
    const int zone =
        static_cast<int>(std::floor((std::remainder(lonlat.x, 360) + 180) / 6)) % 60 + 1;
    const bool is_south = lonlat.y < 0;
    systems.push_back({fmt::format("EPSG:{}", (is_south ? 32700 : 32600) + zone),
                       fmt::format("UTM zone {}{}", zone, is_south ? 'S' : 'N')});
  }
  return systems;
}

double share_of(const std::vector<Point>& points, auto holds) {
  return static_cast<double>(std::ranges::count_if(points, holds)) /
         static_cast<double>(points.size());
}

/// The sample in the domain's CRS, if it were in `crs`.
std::vector<Point> read_as(const Checker& checker, const Reading& reading, const std::string& crs,
                           bool is_swapped) {
  const Setting& setting = checker.setting();
  std::vector<Point> points = reading.sample;
  if (is_swapped) std::ranges::for_each(points, [](Point& p) { std::swap(p.x, p.y); });
  return crs.empty() || setting.crs.empty() ? points : setting.from_crs(points, crs);
}

/// The share of the points that are inside, or at most `reach` outside.
double share_within(const Domain& domain, const std::vector<Point>& points,
                    std::optional<double> reach) {
  return share_of(points, [&](Point p) {
    if (!reach || (domain.info().lonlat && !is_usable(p, true))) return domain.contains(p);
    return domain.snap({&p, 1}, reach, {.threads = 1})[0].is_inside;
  });
}

std::string if_swapped(const Reading& reading) {
  return reading.x_column.empty()
             ? "if their two coordinates were swapped"
             : fmt::format("if {} and {} were swapped", in_quotes(reading.x_column),
                           in_quotes(reading.y_column));
}

bool box_holds(const Checker& checker, const Box& box, Point point) {
  if (!is_finite(point)) return false;
  if (checker.domain().info().lonlat) point.x = longitude_near(point.x, box.centre().x);
  return box.contains(point);
}

}  // namespace

double size_of(const Checker& checker) {
  const Box box{checker.bounds().min, checker.bounds().max};
  // By way of the centre, since opposite corners may meet round the Earth.
  return checker.domain().straight_distance(box.min, box.centre()) +
         checker.domain().straight_distance(box.centre(), box.max);
}

bool is_beyond_extent(const Checker& checker, Point point) {
  const std::optional<Extent>& extent = checker.domain().info().extent;
  if (!extent || !is_finite(point)) return false;
  const Box box{extent->min, extent->max};
  if (checker.domain().info().lonlat) point.x = longitude_near(point.x, box.centre().x);
  const std::optional<Mesh>& clip = checker.domain().impl().atlas().limits().clip;
  return !box.contains(point) || (clip && !clip->locate(point));
}

bool is_far(const Checker& checker, Point point) {
  const std::optional<Extent>& extent = checker.domain().info().extent;
  if (extent && box_holds(checker, {extent->min, extent->max}, point)) return false;
  const Box box{checker.bounds().min, checker.bounds().max};
  return !box_holds(checker, box.grown(box.longer_side()), point);
}

std::string hint_at_swap(const Checker& checker, const Reading& reading, std::size_t outside,
                         std::size_t usable) {
  if (reading.sample.empty()) return {};
  const Domain& domain = checker.domain();
  const std::vector<Point> as_read = read_as(checker, reading, reading.crs, false);
  const std::vector<Point> swapped = read_as(checker, reading, reading.crs, true);
  // In a domain as wide as an ocean, many fit either way, but only one way do all.
  const auto are_all_in = [&](const std::vector<Point>& points) {
    return share_within(domain, points, reading.snap) == 1;
  };
  if (swapped.size() >= 20 && 5 * outside >= usable && are_all_in(swapped) && !are_all_in(as_read))
    return fmt::format("They would fit {}.", if_swapped(reading));

  // Only some rows may be swapped, or the points may lie along the shore.
  std::vector<Point> strays;
  for (std::size_t i = 0; i < as_read.size(); ++i) {
    if (is_far(checker, as_read[i])) strays.push_back(swapped[i]);
  }
  const double near = std::max(size_of(checker) / 50, reading.snap.value_or(0));
  if (strays.empty() || share_within(domain, strays, near) < 0.6) return {};
  return fmt::format("{} would be in or near it {}.",
                     strays.size() < as_read.size() ? "Those far away"
                     : strays.size() == 1           ? "It"
                                                    : "They",
                     if_swapped(reading));
}

std::string explain_misreading(const Checker& checker, const Reading& reading) {
  if (reading.sample.empty()) return {};
  const Setting& setting = checker.setting();
  const auto fits = [&](const std::string& crs, bool is_swapped) {
    return share_within(checker.domain(), read_as(checker, reading, crs, is_swapped),
                        reading.snap) >= 0.6;
  };
  // A few points just off the shore may fit another reading by chance.
  const Box box{checker.bounds().min, checker.bounds().max};
  const Box near = box.grown(box.longer_side() / 50);
  const bool are_far = share_of(read_as(checker, reading, reading.crs, false),
                                [&](Point p) { return near.contains(p); }) < 0.5;
  if (!are_far && reading.sample.size() < 10) return {};

  const bool is_one = reading.sample.size() == 1;
  const std::string_view they = is_one ? "It" : "They";
  const std::string_view if_in = is_one ? "It would if it were in" : "They would if they were in";
  if (fits(reading.crs, true)) {
    return fmt::format("{} would{} {}.", they, reading.snap ? " fit, within the snap," : "",
                       if_swapped(reading));
  }

  const bool are_small = !reading.is_lonlat &&
                         share_of(reading.sample, [](Point p) { return is_usable(p, true); }) > 0.9;
  const std::string wgs84 = "EPSG:4326";
  std::string degrees =
      fmt::format("{} like longitude and latitude: name the columns lon and lat, or add {}.",
                  is_one ? "It looks" : "They look", setting.spell("points-crs", wgs84));
  if (setting.crs.empty()) {
    const bool is_projected = std::abs(box.centre().x) + std::abs(box.centre().y) > 1e4;
    return are_far && are_small && is_projected
               ? fmt::format("{} Also name the domain's CRS with {}.", degrees,
                             setting.spell("crs", {}))
               : "";
  }
  if (fits({}, false)) {
    return reading.stated_crs.empty()
               ? fmt::format("{} the domain's own CRS, {}.", if_in, setting.crs)
               : fmt::format("{} {}, and not in {} as stated.", if_in, setting.crs,
                             reading.stated_crs);
  }
  if (!reading.stated_crs.empty()) return {};
  if (fits(wgs84, false)) return degrees;
  if (are_small && fits(wgs84, true))
    return fmt::format("{} {} would then fit {}.", degrees, they, if_swapped(reading));
  // Degrees, taken as metres, all lie at a projection's origin, which is in many a sea.
  if (reading.is_lonlat) return {};
  for (const auto& [code, name] : likely_projections(setting.to_lonlat({box.centre()}).at(0))) {
    if (fits(code, false))
      return fmt::format("{} would in {}: add {}.", they, name, setting.spell("points-crs", code));
  }
  return are_far && are_small && near.longer_side() > 1000 ? degrees : "";
}

}  // namespace nearway
