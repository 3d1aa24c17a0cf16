#include "mesh/sphere/great_circles.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <iterator>
#include <map>
#include <utility>

#include "base/stop.h"
#include "geometry/ground.h"
#include "geometry/lonlat.h"
#include "mesh/holes.h"
#include "mesh/overlay.h"
#include "mesh/shore.h"
#include "mesh/sphere/pieces.h"
#include "mesh/union.h"

namespace nearway {
namespace {

/// An edge that spans fewer degrees than this, in longitude and latitude together, is never split.
/// Its `stray_of` is at most an eighth of the Earth's radius times that angle squared.
constexpr double kSurelyStraight = 0.06;
static_assert(kEarthRadius * (kSurelyStraight * kDegree) * (kSurelyStraight * kDegree) / 8 <
              Pieces::kStray);

/// Points that are nearer than this many degrees may swap sides, or become one, as unit vectors.
/// It is 16 roundings of a longitude of 360°.
constexpr double kTouching = 0x1p-40;

std::pair<double, double> key_of(Point point) { return {point.x, point.y}; }

/// New vertices of an edge, by their fractions of it.
using Cuts = std::map<double, Point>;

Cuts even_cuts(Point a, Point b) {
  Cuts cuts;
  const double steps = steps_for(a, b);
  for (double step = 1; step < steps; ++step) cuts[step / steps] = between(a, b, step / steps);
  return cuts;
}

void for_each_vertex_in(const Shore& shore, const Box& box, auto visit) {
  shore.for_each_edge_in(box, [&](const Ring& ring, std::size_t i) {
    if (box.contains(ring[i])) visit(ring[i]);
  });
}

/// Splits each edge at `cuts(a, b)`. The edge's ends come in one order, whichever way its
/// ring runs. Returns whether any edge was split.
bool split_edges(std::vector<Polygon>& polygons, auto cuts) {
  bool has_split = false;
  for_each_ring(polygons, [&](RingName, Ring& ring) {
    const Ring old = std::exchange(ring, {});
    for (std::size_t i = 0; i < old.size(); ++i) {
      stop_point();
      const auto [a, b] = std::ranges::minmax(old[i], old[(i + 1) % old.size()], {}, key_of);
      ring.push_back(old[i]);
      const auto first = std::ssize(ring);
      for (const auto& [fraction, point] : cuts(a, b)) ring.push_back(point);
      if (a != old[i]) std::reverse(ring.begin() + first, ring.end());
    }
    has_split = has_split || ring.size() > old.size();
  });
  return has_split;
}

/// Moves each vertex to the least of those that all but touch it.
void weld(std::vector<Polygon>& polygons) {
  const Shore shore(polygons);
  for_each_ring(polygons, [&](RingName, Ring& ring) {
    for (Point& vertex : ring) {
      stop_point();
      for_each_vertex_in(shore, Box{vertex, vertex}.grown(kTouching), [&](Point other) {
        if (key_of(other) < key_of(vertex)) vertex = other;
      });
    }
  });
}

/// Where a vertex is so near an edge that the great circle might pass on its other side, a *pin*
/// beside it holds the great circle to the edge. A vertex that all but touches is its own pin.
Cuts pins(const Shore& shore, Point a, Point b) {
  Cuts cuts;
  const double stray = stray_of(a, b);
  // A great circle keeps between the longitudes of its ends.
  const Box box = bounds(std::array{a, b}).grown(kTouching);
  const Point margin{0, 2 * stray / (kEarthRadius * kDegree)};
  for_each_vertex_in(shore, {box.min - margin, box.max + margin}, [&](Point vertex) {
    const auto is_clear_of_ends = [&](Point point) {
      return std::min(taxicab(point - a), taxicab(point - b)) > kTouching;
    };
    if (!is_clear_of_ends(vertex)) return;
    if (const double along = nearest_fraction(vertex, a, b);
        taxicab(vertex - between(a, b, along)) <= kTouching) {
      cuts[along] = vertex;
      return;
    }
    const Ground ground(vertex, true);
    const double along = ground.foot(vertex, a, b);
    const Point foot = between(a, b, along);
    // The great circle bows as a parabola does, and this is twice its distance from the foot.
    const double bow = 8 * along * (1 - along) * stray;
    if (ground.distance(vertex, foot) < bow && is_clear_of_ends(foot)) cuts[along] = foot;
  });
  return cuts;
}

}  // namespace

double steps_for(Point a, Point b) {
  if (taxicab(b - a) < kSurelyStraight) return 1;
  return std::ceil(std::max(std::sqrt(stray_of(a, b) / Pieces::kStray),
                            std::max(std::abs(b.x - a.x), std::abs(b.y - a.y)) / kLongestArc));
}

void fit_to_great_circles(std::span<std::vector<Polygon>> areas) {
  std::vector<Polygon> all;
  for (std::vector<Polygon>& area : areas) std::ranges::move(area, std::back_inserter(all));
  if (all.empty()) return;
  split_edges(all, even_cuts);
  weld(all);
  // A pin is a vertex too, and may need a pin in the next edge.
  for (bool has_pinned = true; has_pinned;) {
    const Shore shore(all);
    has_pinned = split_edges(all, [&](Point a, Point b) { return pins(shore, a, b); });
  }
  for (auto fitted = all.begin(); std::vector<Polygon> & area : areas) {
    for (Polygon& polygon : area) polygon = std::move(*fitted++);
    // What now touches may have closed a crack, or pinched a polygon in two.
    area = bounds(area).has_area() ? outline_of(unite(area).partition) : std::vector<Polygon>();
    separate_rings(area);
  }
}

}  // namespace nearway
