#include "nearway/checks.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "api/domain_impl.h"
#include "base/round.h"
#include "geometry/box.h"
#include "geometry/lonlat.h"
#include "nearway/shapes.h"
#include "outlines/box_round.h"
#include "parsing/text.h"

namespace nearway {
namespace {

/// By what share a projection stretches or shrinks short lengths along the outline, at worst.
double distortion(const Domain& domain, const Setting& setting) {
  constexpr double kStep = 100;  // metres
  std::vector<Point> ends;
  const std::size_t stride = domain.info().vertices / 64 + 1;
  for (std::size_t i = 0; const auto ring : domain.impl().atlas().outer_rings()) {
    for (; i < ring.size(); i += stride) {
      for (const double angle : {0, 45, 90, 135}) {
        const Point direction{std::cos(angle * kDegree), std::sin(angle * kDegree)};
        ends.insert(ends.end(), {ring[i], ring[i] + kStep / setting.metres_per_unit * direction});
      }
    }
    i -= ring.size();
  }
  ends = setting.to_lonlat(std::move(ends));
  double worst = 0;
  for (std::size_t i = 0; i + 1 < ends.size(); i += 2) {
    const double length = great_circle_distance(ends[i], ends[i + 1]);
    if (length > 0) worst = std::max(worst, std::abs(kStep / length - 1));
  }
  return worst;
}

Warning of_gap(Gap gap, const Setting& setting, const std::string& place) {
  const auto unit = setting.crs.empty() ? std::nullopt : std::optional(setting.metres_per_unit);
  const double enough =
      1 / round_below(1 / (1.5 * gap.width * unit.value_or(1))) / unit.value_or(1);
  return {Warning::Code::kGap, place,
          fmt::format("the polygons leave a hairline gap at {}, {} wide, which routes {}. {} would "
                      "close it, and any narrower ones. If it is a true {}, leave it.",
                      to_text(gap.where), rounded_length(gap.width, unit),
                      setting.is_barrier ? "can slip through" : "cannot cross",
                      setting.spell("join", fmt::format("{:.10g}", enough)),
                      setting.is_barrier ? "passage" : "wall")};
}

}  // namespace

bool could_be_degrees(std::span<const Polygon> polygons) {
  const Box box = bounds(polygons);
  constexpr Box kDegrees{{-181, -91}, {361, 91}};
  return kDegrees.contains(box.min) && kDegrees.contains(box.max);
}

bool could_be_degrees(const Shapes& shapes) {
  const Box box = box_round(shapes);
  const Polygon corners{{box.min, box.max}};
  return could_be_degrees(std::span(&corners, 1));
}

std::optional<Warning> check_unstated(const Shapes& shapes, std::span<const Polygon> domain,
                                      std::string place) {
  // Grids of the world may start at any longitude, and their cells overhang the poles.
  constexpr Box kDegrees{{-400, -92}, {400, 92}};
  const Box box = box_round(shapes);
  if (domain.empty() || !kDegrees.contains(box.min) || !kDegrees.contains(box.max) ||
      could_be_degrees(domain) || box.meets(bounds(domain))) {
    return std::nullopt;
  }
  return Warning{Warning::Code::kNoCrs, std::move(place),
                 "it states no CRS, so it is taken in the domain's, where it lies apart from the "
                 "polygons. If it is in degrees, it must say so."};
}

Warning taken_as_planar(std::string place, const Spelling& spell) {
  return {
      Warning::Code::kNoCrs, std::move(place),
      fmt::format("it states no CRS, so it is measured in the plane. If it is in degrees, add {}.",
                  spell("crs", "EPSG:4326"))};
}

Warning no_cell(std::string place, std::string_view id, std::size_t count) {
  return {Warning::Code::kNoCell, std::move(place),
          fmt::format("there is no cell for {}, of which the first is {}. Of sites at one point, "
                      "only one has any.",
                      counted(count, "site"), in_quotes(id))};
}

Warning shapes_outside(std::string place, std::string_view id, std::size_t count, std::size_t all,
                       const Spelling& spell) {
  return {Warning::Code::kOutside, std::move(place),
          fmt::format("no part of {} of {} lies in the domain, and the first is {}. What lies just "
                      "outside would count with {}.",
                      with_commas(count), counted(all, "site"), in_quotes(id), spell("snap", {}))};
}

Warning no_sites(std::string place) {
  return {Warning::Code::kNoSites, std::move(place),
          "there are no sites in the domain, so no query has a match."};
}

Checker::Checker(Domain domain, Setting setting)
    : domain_(std::move(domain)), setting_(std::move(setting)) {
  if (!setting_.spell || (!setting_.crs.empty() && !(setting_.to_lonlat && setting_.from_crs)))
    throw Error("a setting needs a spelling, and with a CRS both of its transforms");
  Box box;
  for (const auto ring : domain_.impl().atlas().outer_rings()) {
    for (const Point point : ring) box.add(point);
  }
  bounds_ = {box.min, box.max};
}

std::vector<Warning> Checker::check_domain(const std::string& place) const {
  std::vector<Warning> warnings;
  if (const auto& repairs = domain_.info().repairs; !repairs.empty()) {
    warnings.push_back(
        {Warning::Code::kRepaired, place,
         fmt::format("made {}, the first at {}: {}.", counted(repairs.size(), "repair"),
                     to_text(repairs[0].where), repairs[0].what)});
  }
  if (const auto gap = domain_.info().gap) warnings.push_back(of_gap(*gap, setting_, place));
  if (setting_.crs.empty() || domain_.info().lonlat) return warnings;
  if (const double share = distortion(domain_, setting_); share > 0.05) {
    warnings.push_back(
        {Warning::Code::kDistortion, place,
         fmt::format("{} distorts lengths there by up to {:.0f}%. To measure on the sphere "
                     "instead, give the domain in longitude and latitude.",
                     setting_.crs, 100 * share)});
  }
  return warnings;
}

}  // namespace nearway
