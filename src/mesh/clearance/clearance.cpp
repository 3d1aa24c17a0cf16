#include "mesh/clearance/clearance.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/stop.h"
#include "geometry/hull.h"
#include "geometry/root.h"
#include "mesh/clearance/buffer.h"
#include "mesh/overlay.h"
#include "mesh/shore.h"
#include "mesh/sphere/strip.h"

namespace nearway {
namespace {

void check_clearance(const DomainOptions& options) {
  if (!(options.clearance >= 0 && options.clearance <= Mesh::kMaxCoordinate)) {
    throw Error(
        fmt::format("the clearance must be a length, and not negative, not {}", options.clearance));
  }
  if (options.lonlat && options.clearance > clearance::kWidestOnSphere) {
    throw Error(fmt::format("in degrees the clearance may be up to {} km, not {} km",
                            clearance::kWidestOnSphere / 1000, options.clearance / 1000));
  }
}

/// Where a map of the domain was cut to its extent: the edges of the extent that have all of the
/// map, and all of the extent, on one side of their line. What lies beyond those is not known.
class CutLines {
 public:
  /// `map` has the user's polygons, in the coordinates of the extent's edges.
  CutLines(const std::vector<Polygon>& map, std::span<const std::array<Point, 2>> extent) {
    std::vector<Point> points;
    for (const Polygon& polygon : map)
      points.insert(points.end(), polygon.outer.begin(), polygon.outer.end());
    std::vector<Polygon> edges;
    for (const auto& [from, to] : extent) {
      points.push_back(from);
      edges.push_back({{from, to}});
    }
    hull_ = convex_hull(std::move(points));
    edges_.emplace(std::move(edges));
  }
  CutLines() = default;

  /// Whether an edge of the outline meets one of them, and lies on its line.
  [[nodiscard]] bool run_along(Point a, Point b) const {
    if (!edges_) return false;
    const double rounding = 64 * resolution(a, b);
    const Box box = bounds(std::array{a, b}).grown(rounding);
    bool is_along = false;
    edges_->for_each_edge_in(box, [&](const Ring& edge, std::size_t i) {
      const Point way = edge[1 - i] - edge[i];
      const double slack = std::max(rounding, 64 * resolution(edge[0], edge[1])) * taxicab(way);
      const auto is_left = [&](Point point) { return cross(way, point - edge[i]) > slack; };
      const auto is_on = [&](Point point) {
        return std::abs(cross(way, point - edge[i])) <= slack;
      };
      if (is_along || !is_on(a) || !is_on(b) || !box.meets(bounds(edge))) return;
      stop_point(hull_.size());
      is_along = std::ranges::none_of(hull_, is_left);
    });
    return is_along;
  }

 private:
  Ring hull_;
  std::optional<Shore> edges_;  ///< Each edge is a ring, and so runs both ways.
};

/// Barriers have none, since all beyond them is open.
CutLines cut_lines(const std::vector<Polygon>& polygons, const DomainOptions& options,
                   const Limits& limits, double west) {
  if (options.barrier || limits.extent.empty()) return {};
  if (!options.lonlat) return {polygons, limits.extent};
  return {laid_between(unwrapped(polygons), west, west + 360), limits.extent};
}

/// The lines of an outline that are shore: not where the map was cut, at a pole, or where the
/// domain goes on across the `seam` of the strip.
std::vector<Line> shore_of(const std::vector<Polygon>& outline, const CutLines& cuts,
                           std::optional<double> seam) {
  std::vector<Line> lines;
  const auto add = [&](Point a, Point b) {
    if (a == b || cuts.run_along(a, b)) return;
    if (lines.empty() || lines.back().back() != a) lines.push_back({a});
    lines.back().push_back(b);
  };
  std::vector<double> on_seam;
  for_each_ring(outline, [&](RingName, const Ring& ring) {
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const Point a = ring[i];
      const Point b = ring[(i + 1) % ring.size()];
      if (seam && a.x == b.x && (a.x == *seam || a.x == *seam + 360)) {
        on_seam.insert(on_seam.end(), {a.y, b.y});
      } else if (!seam || a.y != b.y || std::abs(a.y) != 90) {
        add(a, b);
      }
    }
  });
  // Between every other two of these latitudes, only one side of the seam is inside.
  std::ranges::sort(on_seam);
  for (std::size_t i = 0; i < on_seam.size(); i += 2)
    add({*seam, on_seam[i]}, {*seam, on_seam[i + 1]});
  return lines;
}

bool is_all_of(std::span<const Line> shore, const std::vector<Polygon>& outline) {
  std::size_t edges = 0;
  for_each_ring(outline, [&](RingName, const Ring& ring) { edges += ring.size(); });
  for (const Line& line : shore) edges -= line.size() - 1;
  return edges == 0;
}

}  // namespace

// The shore is taken from a wider frame, since land beyond the extent is shore too.
Layout lay_out_clear(const std::vector<Polygon>& polygons, const DomainOptions& options) {
  check_clearance(options);
  if (options.clearance == 0) return lay_out(polygons, options);
  const std::optional<Box> frame = frame_of(polygons, options);
  DomainOptions wider = options;
  wider.clip = {};
  if (frame) wider.extent = extent_of(with_room(*frame, options.clearance, options.lonlat));
  Layout whole = lay_out(polygons, wider);
  std::vector<Polygon> outline = outline_of(std::exchange(whole.united, {}).partition);

  Limits limits = limits_of(polygons, options);
  const std::vector<Line> shore =
      shore_of(outline, cut_lines(polygons, options, limits, whole.west),
               options.lonlat ? std::optional(whole.west) : std::nullopt);
  std::vector<Polygon> too_near;
  if (!options.lonlat && is_all_of(shore, outline)) {
    outline = clearance::inset(std::move(outline), options.clearance);
  } else {
    too_near = clearance::buffer(shore, options.clearance, options.lonlat);
  }
  try {
    Layout clear =
        lay_out(outline, {.lonlat = options.lonlat,
                          .extent = frame ? std::optional(extent_of(*frame)) : std::nullopt,
                          .close = too_near,
                          .clip = options.clip});
    clear.repairs = std::move(whole.repairs);
    clear.gap = whole.gap;
    clear.limits = std::move(limits);
    return clear;
  } catch (const NoArea&) {
    throw NoArea("the domain has no area that is as far from the shore as the clearance");
  }
}

}  // namespace nearway
