// Closing gaps. Polygons are never moved: each two edges that face each other get a patch.

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <iterator>
#include <unordered_map>
#include <utility>

#include "base/limits.h"
#include "base/stop.h"
#include "base/threads.h"
#include "geometry/ground.h"
#include "geometry/hull.h"
#include "geometry/root.h"
#include "geometry/spatial_order.h"
#include "mesh/mesh.h"
#include "mesh/overlay.h"
#include "mesh/shore.h"
#include "mesh/sphere/strip.h"
#include "nearway/shapes.h"

namespace nearway {
namespace {

/// An edge of the union's outline, with the inside on its left.
struct Bank {
  std::size_t ring;
  Point from;
  Point to;
  /// Lengths along the ring: to the edge's start, to its end, and once round.
  double start;
  double end;
  double perimeter;

  [[nodiscard]] Point at(double fraction) const { return between(from, to, fraction); }
  [[nodiscard]] double position(double fraction) const { return std::lerp(start, end, fraction); }
  [[nodiscard]] bool faces(const Bank& other) const {
    return orientation(from, to, other.from) < 0 || orientation(from, to, other.to) < 0;
  }
};

/// The fractions of a bank between which it is within `width` of another.
std::optional<std::array<double, 2>> near_stretch(const Bank& own, const Bank& other, double width,
                                                  const Ground& ground) {
  const auto gap = [&](double fraction) {
    return ground.gap(own.at(fraction), other.from, other.to);
  };
  // They do not cross, so they are nearest at an end of one.
  const double nearest =
      std::ranges::min(std::array{0.0, 1.0, ground.foot(other.from, own.from, own.to),
                                  ground.foot(other.to, own.from, own.to)},
                       {}, gap);
  if (gap(nearest) >= width) return std::nullopt;
  const auto last_toward = [&](double end) {
    if (gap(end) <= width) return end;
    double near = nearest;
    for (int halvings = 0; halvings < 48; ++halvings) {
      const double middle = (near + end) / 2;
      (gap(middle) <= width ? near : end) = middle;
    }
    return near;
  };
  return std::array{last_toward(0), last_toward(1)};
}

/// Whether the way along the ring is much longer than the way across, as it is not in a corner.
bool is_crack(const Bank& own, double fraction, const Bank& other, const Ground& ground) {
  constexpr double kLeastDetour = 20;
  const Point point = own.at(fraction);
  const double foot = ground.foot(point, other.from, other.to);
  const double along = std::abs(own.position(fraction) - other.position(foot));
  const double rounding = 0x1p-40 * own.perimeter;
  return std::min(along, own.perimeter - along) >
         kLeastDetour * ground.distance(point, other.at(foot)) + rounding;
}

/// The box, with no corner that the domain would move. A side that is all but on the antimeridian
/// would be moved onto it, and so off its bank.
Box fit_for_strip(Box box) {
  constexpr double kClear = 1.01 * kSeamWidth;  // Beyond the seam's width, however it rounds.
  if (is_on_antimeridian(box.min.x)) box.min.x = std::round(box.min.x) - kClear;
  if (is_on_antimeridian(box.max.x)) box.max.x = std::round(box.max.x) + kClear;
  for (Point* corner : {&box.min, &box.max}) corner->y = std::clamp(corner->y, -90.0, 90.0);
  return box;
}

std::optional<Polygon> patch(const Bank& a, const Bank& b, double width, bool lonlat) {
  if (!a.faces(b) || !b.faces(a)) return std::nullopt;
  const Ground ground(a.at(nearest_fraction(b.at(0.5), a.from, a.to)), lonlat);
  bool is_gap = a.ring != b.ring;
  std::vector<Point> corners;
  // It overlaps the banks by more than their rounding.
  const double overlap = 256 * std::max(resolution(a.from, a.to), resolution(b.from, b.to));
  for (const auto& [own, other] : {std::pair(a, b), std::pair(b, a)}) {
    const auto stretch = near_stretch(own, other, width, ground);
    if (!stretch) return std::nullopt;
    for (const double fraction : *stretch) {
      is_gap = is_gap || is_crack(own, fraction, other, ground);
      const Box end = Box{own.at(fraction), own.at(fraction)}.grown(overlap);
      for (const Point corner : (lonlat ? fit_for_strip(end) : end).ring())
        corners.push_back(corner);
    }
  }
  return is_gap ? std::optional(Polygon{convex_hull(std::move(corners))}) : std::nullopt;
}

class Banks {
 public:
  Banks(std::vector<Polygon> outline, bool lonlat) : shore_(std::move(outline)) {
    for_each_ring(shore_.outline(), [&](RingName, const Ring& ring) {
      Measured& own = rings_.emplace(&ring, Measured{rings_.size(), {0}}).first->second;
      for (std::size_t i = 0; i < ring.size(); ++i) {
        own.positions.push_back(
            own.positions.back() +
            Ground(ring[i], lonlat).distance(ring[i], ring[(i + 1) % ring.size()]));
      }
    });
  }

  /// Calls `visit(a, b)` once for each two that might be within `reach(box)` of each other in x and
  /// y, where the box is a's.
  void for_each_pair(auto reach, auto visit) const {
    for_each_ring(shore_.outline(), [&](RingName, const Ring& ring) {
      for (std::size_t i = 0; i < ring.size(); ++i) {
        const Bank own = bank(ring, i);
        const Box tight = bounds(std::array{own.from, own.to});
        const Box box = tight.grown(reach(tight));
        shore_.for_each_edge_in(box, [&](const Ring& other_ring, std::size_t j) {
          stop_point(4);
          const Bank other = bank(other_ring, j);
          if (std::pair(own.ring, i) < std::pair(other.ring, j) &&
              box.meets(bounds(std::array{other.from, other.to})))
            visit(own, other);
        });
      }
    });
  }

 private:
  struct Measured {
    std::size_t number = 0;
    std::vector<double> positions;
  };

  [[nodiscard]] Bank bank(const Ring& ring, std::size_t i) const {
    const auto& [number, positions] = rings_.at(&ring);
    return {number,       ring[i],          ring[(i + 1) % ring.size()],
            positions[i], positions[i + 1], positions.back()};
  }

  Shore shore_;
  std::unordered_map<const Ring*, Measured> rings_;
};

/// Adds a copy, a turn to the east, of each polygon that then comes within reach of the longitude.
/// Banks that face each other across the seam are then side by side.
void repeat_beyond(std::vector<Polygon>& polygons, double east, auto reach) {
  std::vector<Polygon> repeats;
  for (const Polygon& polygon : polygons) {
    const Box box = bounds(polygon.outer);
    if (box.min.x + 360 - reach(box) <= east) repeats.push_back(polygon);
  }
  for_each_ring(repeats, [](RingName, Ring& ring) {
    for (Point& point : ring) point.x += 360;
  });
  std::ranges::move(repeats, std::back_inserter(polygons));
}

/// The union of the patches, by cascaded union: neighbours first, then their unions. In a wide gap
/// each patch crosses many others, and most of those crossings are then never made.
std::vector<Polygon> merged(std::vector<Polygon> patches, bool lonlat) {
  constexpr std::size_t kAtOnce = 8;
  std::vector<Polygon> apart;
  std::vector<std::vector<Polygon>> groups;
  for (const std::size_t i :
       spatial_order(patches.size(), [&](std::size_t i) { return patches[i].outer[0]; })) {
    // The domain would move a crossing that is all but on the antimeridian.
    const Box box = bounds(patches[i].outer);
    if (lonlat &&
        std::abs(std::remainder(box.centre().x - 180, 360)) < box.width() / 2 + kSeamWidth) {
      apart.push_back(std::move(patches[i]));
    } else {
      groups.push_back({std::move(patches[i])});
    }
  }
  while (groups.size() > 1) {
    std::vector<std::vector<Polygon>> unions(chunk_count(groups.size(), kAtOnce));
    for (std::size_t i = 0; i < groups.size(); ++i)
      std::ranges::move(groups[i], std::back_inserter(unions[i / kAtOnce]));
    parallel_for(unions.size(), 1,
                 [&](std::size_t i) { unions[i] = outline_of(unite(unions[i]).partition); });
    groups = std::move(unions);
  }
  if (!groups.empty()) std::ranges::move(groups[0], std::back_inserter(apart));
  return apart;
}

}  // namespace

std::vector<Polygon> join(std::vector<Polygon> polygons, double width, bool lonlat) {
  if (!(width >= 0 && std::isfinite(width)))
    throw Error(fmt::format("the width to join must be a length, and not negative, not {}", width));
  check_vertices(polygons);
  if (width == 0 || !bounds(polygons).has_area()) return polygons;
  const auto reach = [&](const Box& box) {
    const Point highest{0, std::max(std::abs(box.min.y), std::abs(box.max.y))};
    return width / std::max(Ground(highest, lonlat).scale().x, lonlat ? width : 0);
  };
  std::vector<Polygon> laid = lonlat ? unwrapped(polygons) : polygons;
  const double east = bounds(laid).max.x;
  if (lonlat) repeat_beyond(laid, east, reach);
  const Banks banks(Mesh(laid).outline(), lonlat);
  std::size_t pairs = 0;
  std::vector<Polygon> patches;
  banks.for_each_pair(reach, [&](const Bank& a, const Bank& b) {
    if (++pairs > limits::kJoinedPairs || patches.size() > limits::kPatches)
      throw Error(
          "so wide a join would patch much of the coast. It is for gaps that are narrower than the "
          "polygons' detail");
    // Two banks that are both repeats get their patch a turn to the west.
    if (std::min({a.from.x, a.to.x, b.from.x, b.to.x}) > east) return;
    if (std::optional<Polygon> cover = patch(a, b, width, lonlat))
      patches.push_back(*std::move(cover));
  });
  std::ranges::move(merged(std::move(patches), lonlat), std::back_inserter(polygons));
  return polygons;
}

}  // namespace nearway
