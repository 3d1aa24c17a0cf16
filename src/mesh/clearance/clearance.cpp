#include "mesh/clearance/clearance.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "geometry/ground.h"
#include "geometry/root.h"
#include "mesh/clearance/buffer.h"
#include "mesh/overlay.h"
#include "mesh/shore.h"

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

/// The edges of the extent, to tell which edges of an outline run along them.
class ExtentEdges {
 public:
  explicit ExtentEdges(std::span<const std::array<Point, 2>> edges) {
    std::vector<Polygon> rings;
    for (const auto& [from, to] : edges) rings.push_back({{from, to}});
    if (!rings.empty()) edges_.emplace(std::move(rings));
  }

  /// Whether an edge lies on the line of one that it meets, as when a map was cut to the extent.
  [[nodiscard]] bool run_along(Point a, Point b) const {
    if (!edges_) return false;
    const double rounding = 64 * resolution(a, b);
    const Box box = bounds(std::array{a, b}).grown(rounding);
    bool is_along = false;
    edges_->for_each_edge_in(box, [&](const Ring& edge, std::size_t /*i*/) {
      const Point way = edge[1] - edge[0];
      const double off =
          std::max(std::abs(cross(way, a - edge[0])), std::abs(cross(way, b - edge[0])));
      is_along = is_along || (off <= rounding * taxicab(way) && box.meets(bounds(edge)));
    });
    return is_along;
  }

 private:
  std::optional<Shore> edges_;
};

/// The lines of an outline that are shore: not on the extent's edge, at a pole, or where the domain
/// goes on across the `seam` of the strip.
std::vector<Line> shore_of(const std::vector<Polygon>& outline, const Limits& limits,
                           std::optional<double> seam) {
  const ExtentEdges extent(limits.extent);
  std::vector<Line> lines;
  const auto add = [&](Point a, Point b) {
    if (a == b || extent.run_along(a, b)) return;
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
      shore_of(outline, limits, options.lonlat ? std::optional(whole.west) : std::nullopt);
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
