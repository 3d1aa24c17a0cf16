#include "nearway/passages.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "features/passage_lines.h"
#include "geometry/box.h"
#include "geometry/lonlat.h"
#include "geometry/point.h"
#include "mesh/sphere/strip.h"
#include "mesh/sphere/trim.h"
#include "nearway/shapes.h"
#include "parsing/suggest.h"
#include "parsing/text.h"

namespace nearway {
namespace {

/// In metres: the usual width, and the longest step of a line, which is straight in any CRS.
constexpr double kPassageWidth = 200;
constexpr double kPassageStep = 20'000;

constexpr Point kOffTheMap{kInfinity, kInfinity};

Line along_great_circles(std::initializer_list<Line> stretches) {
  Line line;
  for (const Line& stretch : stretches) {
    for (const Point point : stretch) {
      line.empty() ? line.push_back(point)
                   : append_great_circle(line, line.back(), point, kPassageStep);
    }
  }
  return line;
}

/// Into the domain's coordinates. A point that has no place there becomes infinite.
void bring_in(std::span<Line* const> lines, const Setting& setting) {
  std::vector<Point> points;
  for (const Line* line : lines) points.insert(points.end(), line->begin(), line->end());
  try {
    points = setting.from_crs(points, "EPSG:4326");
  } catch (const Error&) {
    std::ranges::fill(points, kOffTheMap);  // as on another planet
  }
  for (std::size_t next = 0; Line * line : lines) {
    for (Point& point : *line) point = points.at(next++);
  }
}

/// Where a line leaps from one edge of a map to the other, it loses a point.
void break_at_leaps(Line& line, double longest) {
  for (std::size_t i = 1; i < line.size(); ++i) {
    if (std::hypot(line[i].x - line[i - 1].x, line[i].y - line[i - 1].y) > longest)
      line[i - 1] = kOffTheMap;
  }
}

/// The plane lies at height 1, so that one test of sides serves it and the sphere.
std::vector<Vector3> rays_to(std::span<const Point> points, bool lonlat) {
  std::vector<Vector3> rays;
  for (const Point point : points) {
    rays.push_back(!is_finite(point) ? Vector3{NAN, NAN, NAN}
                   : lonlat          ? unit_vector(point)
                                     : Vector3{point.x, point.y, 1});
  }
  return rays;
}

/// How far along a path, in its steps, it last crosses a gate. None if it does an even number of
/// times. A point on a line counts as to the right of it, so no crossing counts twice.
std::optional<double> last_crossing(std::span<const Vector3> path, std::span<const Vector3> gate) {
  bool is_beyond = false;
  double last = 0;
  for (std::size_t i = 1; i < path.size(); ++i) {
    const Vector3 left = cross(path[i - 1], path[i]);
    for (std::size_t j = 1; j < gate.size(); ++j) {
      const bool starts_left = dot(left, gate[j - 1]) > 0;
      if (starts_left == (dot(left, gate[j]) > 0)) continue;
      const Vector3 across = cross(gate[j - 1], gate[j]);
      const double before = dot(across, path[i - 1]);
      const double after = dot(across, path[i]);
      // The other way round, the two great circles meet on the far side of the Earth.
      if (!(starts_left ? before <= 0 && after > 0 : before > 0 && after <= 0)) continue;
      is_beyond = !is_beyond;
      last = std::max(last, static_cast<double>(i) + before / (before - after));
    }
  }
  return is_beyond ? std::optional(last) : std::nullopt;
}

/// The part of an outline that lies round a passage. Only what is joined to what matters there, so
/// degrees can count as a plane.
Domain neighbourhood(std::vector<Polygon> outline, const Line& channel, const Line& gate,
                     bool lonlat) {
  Box box;
  for (const Line* line : {&channel, &gate}) {
    for (const Point point : *line) {
      if (is_finite(point)) box.add(point);
    }
  }
  const Point margin = 0.1 * (box.max - box.min);
  box = {box.min - margin, box.max + margin};
  if (lonlat) outline = laid_between(std::move(outline), box.min.x, box.max.x);
  trim(outline, box);
  return Domain(outline, {.extent = Extent{box.min, box.max}, .threads = 1});
}

}  // namespace

std::vector<std::string> passage_names() {
  std::vector<std::string> names;
  for (const PassageLines& lines : passage_lines()) names.emplace_back(lines.name);
  return names;
}

std::size_t find_passage(std::string_view name) {
  const Names names = passage_names();
  if (const auto position = position_of(names, name)) return *position;
  throw Error(fmt::format("{} is not a passage.{} The passages are {}", in_quotes(name),
                          suggestion(name, names), fmt::join(names, ", ")));
}

struct Passages::Placed {
  std::string_view name;
  Line channel;
  Line gate;
  /// Points at sea on either side, the farthest first.
  Line starts;
  Line ends;
  std::vector<Vector3> gate_rays = {};
};

Passages::Passages(bool lonlat, const Setting& setting)
    : lonlat_(lonlat), crs_(setting.crs), metres_per_unit_(setting.metres_per_unit) {
  if (!lonlat && (crs_.empty() || !setting.from_crs))
    throw Error("the domain has no CRS, so the named passages have no place in it");
  for (const auto& [name, approach, narrows, departure, gate] : passage_lines()) {
    placed_.push_back({name, along_great_circles({approach, narrows, departure}),
                       along_great_circles({gate}), approach,
                       Line(departure.rbegin(), departure.rend())});
  }
  std::vector<Line*> lines;
  for (Placed& p : placed_) lines.insert(lines.end(), {&p.channel, &p.gate, &p.starts, &p.ends});
  if (!crs_.empty() && setting.from_crs) bring_in(lines, setting);
  for (Placed& passage : placed_) {
    for (Line* line : {&passage.channel, &passage.gate}) {
      if (!lonlat) break_at_leaps(*line, 100 * kPassageStep / metres_per_unit_);
    }
    passage.gate_rays = rays_to(passage.gate, lonlat);
  }
}

Passages::Passages(const Passages&) = default;
Passages& Passages::operator=(const Passages&) = default;
Passages::~Passages() = default;

std::vector<Polygon> Passages::channel(std::string_view name, std::optional<double> width) const {
  return widened(name, placed_[find_passage(name)].channel, width);
}

std::vector<Polygon> Passages::gate(std::string_view name, std::optional<double> width) const {
  return widened(name, placed_[find_passage(name)].gate, width);
}

std::vector<Polygon> Passages::widened(std::string_view name, const Line& line,
                                       std::optional<double> width) const {
  if (!std::ranges::all_of(line, [](Point point) { return is_finite(point); })) {
    throw Error(fmt::format(
        "the passage {} does not fit on a map in {}. Give the domain in longitude and latitude",
        in_quotes(name), crs_));
  }
  return widen({.lines = {line}}, width.value_or(kPassageWidth / metres_per_unit_), lonlat_);
}

std::optional<Warning> Passages::check_gate(const Domain& domain, std::string_view name,
                                            std::optional<double> width) const {
  const Line& gate = placed_[find_passage(name)].gate;
  const double beyond = width.value_or(kPassageWidth / metres_per_unit_);
  for (const auto& [end, next] : {std::pair(gate[0], gate[1]), {gate.back(), gate.end()[-2]}}) {
    if (!domain.contains(between(end, next, -beyond / domain.straight_distance(end, next))))
      continue;
    return Warning{
        Warning::Code::kShortGate,
        {},
        fmt::format("the gate of {} ends within the domain, at {}, so routes may go round "
                    "it. Close the rest with a line of your own.",
                    in_quotes(name), to_text(end))};
  }
  return std::nullopt;
}

std::vector<std::string> Passages::along(std::span<const Point> path) const {
  const std::vector<Vector3> rays = rays_to(path, lonlat_);
  std::vector<std::pair<double, std::string_view>> passed;
  for (const Placed& passage : placed_) {
    if (const auto at = last_crossing(rays, passage.gate_rays))
      passed.emplace_back(*at, passage.name);
  }
  std::ranges::sort(passed);
  Names names;
  for (const auto& [at, name] : passed) names.emplace_back(name);
  return names;
}

// A search in the whole domain would go round a continent to find that a canal is closed.
std::vector<PassageState> Passages::states(const Domain& domain) const {
  const auto is_inside = [&](Point point) { return domain.contains(point); };
  std::vector<Polygon> outline;
  std::vector<PassageState> states;
  for (const Placed& passage : placed_) {
    const auto start = std::ranges::find_if(passage.starts, is_inside);
    const auto end = std::ranges::find_if(passage.ends, is_inside);
    if (start == passage.starts.end() || end == passage.ends.end()) continue;
    if (outline.empty()) outline = domain.outline();
    const Line path =
        neighbourhood(outline, passage.channel, passage.gate, lonlat_).path(*start, *end);
    const auto crossing = last_crossing(rays_to(path, false), rays_to(passage.gate, false));
    states.push_back({std::string(passage.name), crossing.has_value()});
  }
  return states;
}

}  // namespace nearway
