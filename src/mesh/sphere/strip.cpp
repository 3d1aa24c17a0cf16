#include "mesh/sphere/strip.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

#include "geometry/lonlat.h"
#include "mesh/overlay.h"
#include "nearway/error.h"

namespace nearway {
namespace {

/// Files often overshoot the pole by a rounding.
constexpr double kHighestLatitude = 90.00001;
constexpr double kHighestLongitude = 720;
/// Maps of the world are drawn from -179.999 to 179.999, to keep clear of the seam.
constexpr double kHairline = 0.0021;
/// Two longitudes that differ by less are one meridian, written with six or more decimals.
constexpr double kSameMeridian = 1e-6;
/// A step between two meridians that is at least this long is meant to go all the way round.
constexpr double kNearlyWholeTurn = 359.9;
static_assert(kSeamWidth < kHairline && kHairline < 360 - kNearlyWholeTurn);

/// Whether the step to vertex i goes the short way across the antimeridian. A step of 180° to 270°
/// is more likely the side of a wide box, and so is a whole turn between two meridians.
bool is_jump(const Ring& ring, std::size_t i) {
  const auto at = [&](std::size_t ahead) { return ring[(i + ahead) % ring.size()]; };
  const Point from = i > 0 ? ring[i - 1] : ring.back();
  const Point to = ring[i];
  const double step = std::abs(to.x - from.x);
  if (step < 270 || (std::abs(from.y) == 90 && to.y == from.y)) return false;
  const bool joins_meridians = std::abs(at(2 * ring.size() - 2).x - from.x) < kSameMeridian &&
                               std::abs(at(1).x - to.x) < kSameMeridian;
  return !joins_meridians || step < kNearlyWholeTurn;
}

void unwrap(Ring& ring) {
  ring.erase(std::unique(ring.begin(), ring.end()), ring.end());
  if (ring.size() > 1 && ring.front() == ring.back()) ring.pop_back();
  if (ring.size() < 3) return;
  for (Point& point : ring) {
    point.y = std::clamp(point.y, -90.0, 90.0);
    if (is_on_antimeridian(point.x)) point.x = std::copysign(180, point.x);
  }

  Ring line{ring[0]};
  line.reserve(ring.size() + 3);
  double shift = 0;
  double moment = 0;  // Of latitude over longitude, which says which pole is nearer.
  for (std::size_t i = 1; i <= ring.size(); ++i) {
    const std::size_t at = i < ring.size() ? i : 0;
    const Point point = ring[at];
    if (is_jump(ring, at)) shift -= 360 * std::round((point.x - ring[i - 1].x) / 360);
    moment += (point.x + shift - line.back().x) * (point.y + line.back().y);
    line.push_back({point.x + shift, point.y});
  }
  if (shift != 0) {
    // From the vertex nearest the pole, the way there crosses nothing.
    const double pole = std::copysign(90, moment * shift);
    line.pop_back();
    const auto top = std::ranges::max_element(line, {}, [&](Point p) { return p.y * pole; });
    std::for_each(line.begin(), top, [&](Point& point) { point.x += shift; });
    std::rotate(line.begin(), top, line.end());
    const Point start = line[0];
    line.insert(line.end(), {{start.x + shift, start.y}, {start.x + shift, pole}, {start.x, pole}});
  }
  ring = std::move(line);
}

Ring shifted(Ring ring, double turns) {
  for (Point& point : ring) point.x += 360 * turns;
  return ring;
}

/// Calls `visit(turns)` for each shift that makes a ring overlap these longitudes.
void for_each_shift(const Ring& ring, double west, double east, auto visit) {
  const Box box = bounds(ring);
  for (double turns = std::floor((west - box.max.x) / 360) + 1; box.min.x + 360 * turns < east;
       ++turns) {
    visit(turns);
  }
}

}  // namespace

std::vector<Polygon> unwrapped(std::vector<Polygon> polygons) {
  for_each_ring(polygons, [](RingName name, const Ring& ring) {
    for (const Point& p : ring) {
      if (std::abs(p.x) <= kHighestLongitude && std::abs(p.y) <= kHighestLatitude) continue;
      throw NotLonLat(
          fmt::format("vertex {} of {} is at ({}, {}), which is not a longitude and a latitude",
                      &p - ring.data() + 1, name.text(), p.x, p.y));
    }
  });
  for (Polygon& polygon : polygons) {
    unwrap(polygon.outer);
    const Box box = bounds(polygon.outer);
    if (box.width() > 2 * kHighestLongitude) throw Error("a ring winds round the Earth too often");
    for (Ring& hole : std::exchange(polygon.holes, {})) {
      unwrap(hole);
      for_each_shift(hole, box.min.x, box.max.x,
                     [&](double turns) { polygon.holes.push_back(shifted(hole, turns)); });
    }
  }
  return polygons;
}

void check_and_unwrap(Line& line, bool lonlat) {
  for (const Point point : line) {
    if (!is_finite(point))
      throw Error(
          fmt::format("a line has the vertex ({}, {}), which is not finite", point.x, point.y));
    if (lonlat && !(std::abs(point.x) <= 720 && std::abs(point.y) <= 90)) {
      throw NotLonLat(
          fmt::format("a line has the vertex ({}, {}), which is not a longitude and a latitude",
                      point.x, point.y));
    }
  }
  if (!lonlat || (line.size() == 2 && std::abs(line[1].x - line[0].x) == 360)) return;
  double shift = 0;
  for (std::size_t i = 1; i < line.size(); ++i) {
    const double step = line[i].x + shift - line[i - 1].x;
    if (std::abs(step) >= 270) shift -= 360 * std::round(step / 360);
    line[i].x += shift;
  }
}

std::vector<Polygon> laid_between(std::vector<Polygon> polygons, double west, double east) {
  std::vector<Polygon> laid;
  for (Polygon& original : polygons) {
    const Polygon polygon = std::move(original);
    for_each_shift(polygon.outer, west, east, [&](double turns) {
      laid.push_back({shifted(polygon.outer, turns)});
      for (const Ring& hole : polygon.holes) laid.back().holes.push_back(shifted(hole, turns));
    });
  }
  return laid;
}

std::optional<Repair> join_ends(std::vector<Polygon>& polygons) {
  const Box all = bounds(polygons);
  const double gap = 360 - all.width();
  if (!(gap > 0 && gap <= kHairline)) return std::nullopt;
  const double usual = 180 * std::round(all.min.x / 180);
  const bool is_usual = usual <= all.min.x && all.max.x <= usual + 360;
  const double west = is_usual ? usual : as_seam(all.min.x);
  Point place;
  for_each_ring(polygons, [&](RingName, Ring& ring) {
    for (Point& point : ring) {
      if (point.x - all.min.x < kSeamWidth) place = point = {west, point.y};
      if (all.max.x - point.x < kSeamWidth) point.x = west + 360;
    }
  });
  if (gap < kSeamWidth) return std::nullopt;
  return Repair{fmt::format("the polygons stop {:.2g}° short of going round the Earth", gap),
                place};
}

Box lonlat_surroundings(std::span<const Polygon> polygons, std::span<const Point> points,
                        std::span<const Polygon> more) {
  Box all;
  std::vector<std::pair<double, double>> spans;
  const auto add = [&](const Box& box) {
    if (!(std::abs(box.min.y) <= 90 && std::abs(box.min.x) <= 2 * kHighestLongitude)) return;
    const double west = longitude_near(box.min.x, 0);
    spans.emplace_back(west, west + box.width());
    all.add(box.min);
    all.add(box.max);
  };
  for (const Polygon& polygon : polygons) add(bounds(polygon.outer));
  for (const Point point : points) add({point, point});
  if (spans.empty()) return {{-180, -90}, {180, 90}};
  for (const Polygon& polygon : more) add(bounds(polygon.outer));

  // Leave out the widest stretch of longitudes that holds nothing.
  std::ranges::sort(spans);
  double reached = std::ranges::max(spans, {}, [](auto span) { return span.second; }).second - 360;
  double widest = 0;
  for (const auto& [west, east] : spans) {
    if (west - reached > widest) {
      widest = west - reached;
      std::tie(all.min.x, all.max.x) = std::pair(west, reached + 360);
    }
    reached = std::max(reached, east);
  }

  const double span = 360 - widest;
  const double margin = std::clamp(std::max(span, all.height()) / 10, 0.01, 2.0);
  // A great circle bulges toward the pole.
  const auto top = [&](double latitude) {
    if (latitude <= 0) return latitude + margin;
    const double slope = std::tan(latitude * kDegree);
    return std::min(90.0, std::atan2(slope, std::cos(span / 2 * kDegree)) / kDegree + margin);
  };
  const Box box{{all.min.x - margin, -top(-all.min.y)}, {all.max.x + margin, top(all.max.y)}};
  return span < 180 ? box : Box{{-180, box.min.y}, {180, box.max.y}};
}

}  // namespace nearway
