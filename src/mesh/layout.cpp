#include "mesh/layout.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>

#include "geometry/lonlat.h"
#include "mesh/holes.h"
#include "mesh/overlay.h"
#include "mesh/sphere/strip.h"
#include "mesh/sphere/trim.h"

namespace nearway {
namespace {

Box checked_extent(Extent extent, bool lonlat) {
  Box box{extent.min, extent.max};
  if (lonlat) {
    if (box.max.x < box.min.x) box.max.x += 360;
    const bool is_degrees =
        std::abs(box.min.x) <= 360 && box.width() <= 360 && box.min.y >= -90 && box.max.y <= 90;
    if (box.width() == 360)
      box = {{as_seam(box.min.x), box.min.y}, {as_seam(box.min.x) + 360, box.max.y}};
    if (is_degrees && box.has_area()) return box;
  } else if (box.has_area() && Box{{}, {}}.grown(Mesh::kMaxCoordinate).contains(box.min) &&
             Box{{}, {}}.grown(Mesh::kMaxCoordinate).contains(box.max)) {
    return box;
  }
  throw Error(fmt::format(
      "the extent from ({}, {}) to ({}, {}) is not a box{}, with its lower corner first",
      extent.min.x, extent.min.y, extent.max.x, extent.max.y,
      lonlat ? " of longitudes and latitudes" : ""));
}

/// Shortest paths stay within the hull of the barriers and their ends, so any margin serves.
Box plane_surroundings(Box box, std::span<const Point> points) {
  for (const Point point : points) {
    if (std::abs(point.x) + std::abs(point.y) < Mesh::kMaxCoordinate / 2) box.add(point);
  }
  if (box.width() < 0) box.add({});
  // A box that is a smaller share of its coordinates counts as a point. A tenth of this share is
  // still some 400,000 roundings, so the frame is clear of what it holds.
  constexpr double kLeastShare = 1e-9;
  const double size = std::max(std::abs(box.min.x), std::abs(box.min.y));
  return box.grown(box.longer_side() > kLeastShare * size ? box.longer_side() / 10
                                                          : 1 + kLeastShare * size);
}

/// The user's polygons, checked, and in degrees unwrapped.
struct Drawing {
  Drawing(const std::vector<Polygon>& polygons, const DomainOptions& options) {
    const auto read = [&](std::span<const Polygon> given) {
      std::vector<Polygon> own(given.begin(), given.end());
      check_vertices(own);
      return options.lonlat ? unwrapped(std::move(own)) : own;
    };
    plain = read(polygons);
    if (const auto joined = options.lonlat ? join_ends(plain) : std::nullopt)
      repairs.push_back(*joined);
    shaping = {.frame = {},
               .is_barred = options.barrier,
               .opened = read(options.open),
               .closed = read(options.close),
               .clips = read(options.clip),
               .hairlines = options.lonlat ? Hairlines::kInDegrees : Hairlines::kOnPlane};
    shaping.frame = choose_frame(options);
  }

  [[nodiscard]] std::optional<Box> choose_frame(const DomainOptions& options) const {
    if (options.extent) return checked_extent(*options.extent, options.lonlat);
    if (!shaping.clips.empty()) {
      Box box = bounds(shaping.clips);
      if (!box.has_area()) throw Error("the extent's polygons have no area");
      if (options.lonlat && box.width() > 360) box = {{-180, box.min.y}, {180, box.max.y}};
      return checked_extent({box.min, box.max}, options.lonlat);
    }
    if (!options.barrier) return std::nullopt;
    const Box box = surroundings(options);
    return options.clearance > 0 ? with_room(box, options.clearance, options.lonlat) : box;
  }

  [[nodiscard]] Box surroundings(const DomainOptions& options) const {
    if (options.lonlat) return lonlat_surroundings(plain, options.around, shaping.closed);
    Box all = bounds(plain);
    for (const Polygon& wall : shaping.closed) {
      for (const Point point : wall.outer) all.add(point);
    }
    return plane_surroundings(all, options.around);
  }

  std::vector<Polygon> plain;
  Shaping shaping;
  std::vector<Repair> repairs;
};

Limits limits_of(const Drawing& drawing, const DomainOptions& options) {
  Limits limits;
  std::vector<Polygon> given = drawing.shaping.clips;
  if (!given.empty()) limits.clip.emplace(given);
  if (options.extent) given.push_back({drawing.shaping.frame.value().ring()});
  const Box all = bounds(given);
  for_each_ring(given, [&](RingName, const Ring& ring) {
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const Point a = ring[i];
      const Point b = ring[(i + 1) % ring.size()];
      const bool is_seam =
          all.width() == 360 && a.x == b.x && (a.x == all.min.x || a.x == all.max.x);
      const bool is_pole = a.y == b.y && std::abs(a.y) == 90;
      if (a != b && !(options.lonlat && (is_seam || is_pole))) limits.extent.push_back({a, b});
    }
  });
  if (options.barrier && drawing.shaping.clips.empty() &&
      !(options.lonlat && spans_world(bounds(drawing.plain))))
    limits.cuts = find_cut_edges(drawing.plain, options.around);
  // Routes round a cut edge keep their clearance from it.
  limits.clearance = options.clearance;
  for (CutEdge& cut : limits.cuts) {
    const Box line = bounds(std::array{cut.from, cut.to});
    if (limits.clearance > 0)
      cut.tolerance +=
          (with_room(line, limits.clearance, options.lonlat).width() - line.width()) / 2;
  }
  return limits;
}

/// Returns where the strip starts.
double lay_on_strip(Drawing& drawing, bool is_trimmed) {
  auto& [frame, is_barred, opened, closed, clips, hairlines] = drawing.shaping;
  const Box all = bounds(drawing.plain);
  const double west = frame ? frame->min.x : all.min.x >= 0 && all.max.x > 180 ? 0 : -180;
  const bool fits =
      opened.empty() && closed.empty() && all.min.x >= west && all.max.x <= west + 360;
  if (!frame && fits) return west;
  if (!frame) frame = {{west, -90}, {west + 360, 90}};
  const bool has_clips = !clips.empty();
  for (std::vector<Polygon>* some : {&drawing.plain, &opened, &closed, &clips}) {
    *some = laid_between(std::move(*some), west, frame->max.x);
    if (is_trimmed) trim(*some, *frame);
  }
  if (has_clips && clips.empty()) throw NoArea("the domain has no area within the extent");
  return west;
}

/// Fills the holes that are smaller than the options say.
void fill(Layout& layout, const DomainOptions& options) {
  std::vector<Polygon> filled = outline_of(layout.united.partition);
  if (!fill_holes(filled, options.fill_holes, options.lonlat ? spherical_area : signed_area))
    return;
  layout.united = {};
  if (options.close.empty() && options.clip.empty()) {
    layout.united = unite_shaped(std::move(filled), {});
    return;
  }
  // What was closed or clipped stays so, however small it is.
  const std::optional<Extent> extent =
      options.lonlat ? std::optional(Extent{{layout.west, -90}, {layout.west + 360, 90}})
                     : std::nullopt;
  layout.united = lay_out(filled, {.lonlat = options.lonlat,
                                   .extent = extent,
                                   .close = options.close,
                                   .clip = options.clip})
                      .united;
}

}  // namespace

Box with_room(const Box& box, double distance, bool lonlat) {
  distance *= 1.1;
  if (!lonlat) return box.grown(distance);
  const double angle = distance / kEarthRadius;
  Box wider = box.grown(angle / kDegree);
  const double highest = std::max(-box.min.y, box.max.y);
  const double aside = highest + angle / kDegree >= 90
                           ? 180
                           : std::asin(std::sin(angle) / std::cos(highest * kDegree)) / kDegree;
  const bool goes_round = box.width() + 2 * aside >= 360;
  wider.min = {box.min.x - aside, std::max(wider.min.y, -90.0)};
  wider.max = {box.max.x + aside, std::min(wider.max.y, 90.0)};
  if (goes_round) {
    wider.min.x = as_seam(box.centre().x - 180);
    wider.max.x = wider.min.x + 360;
  }
  const Point turn{wider.min.x < -360 ? 360.0 : 0.0, 0};
  return {wider.min + turn, wider.max + turn};
}

Limits limits_of(const std::vector<Polygon>& polygons, const DomainOptions& options) {
  return limits_of(Drawing(polygons, options), options);
}

std::optional<Box> frame_of(const std::vector<Polygon>& polygons, const DomainOptions& options) {
  return Drawing(polygons, options).shaping.frame;
}

Layout lay_out(const std::vector<Polygon>& polygons, const DomainOptions& options) {
  if (!(options.fill_holes >= 0))
    throw Error("the area of holes to fill must be a number, and not negative");
  Drawing drawing(polygons, options);
  Limits limits = limits_of(drawing, options);
  const std::optional<Box> frame = drawing.shaping.frame;
  const bool is_trimmed = options.lonlat && frame && spans_world(bounds(drawing.plain));
  const double west = options.lonlat ? lay_on_strip(drawing, is_trimmed) : 0;
  Union united = unite_shaped(std::move(drawing.plain), std::move(drawing.shaping));
  std::ranges::copy_if(
      united.repairs, std::back_inserter(drawing.repairs),
      [&](const Repair& repair) { return !is_trimmed || frame->contains(repair.where); });
  const std::optional<Gap> gap = united.gap;
  Layout layout{std::move(united),
                std::move(drawing.repairs),
                gap,
                frame ? std::optional(extent_of(*frame)) : std::nullopt,
                std::move(limits),
                west};
  if (options.fill_holes > 0) fill(layout, options);
  return layout;
}

}  // namespace nearway
