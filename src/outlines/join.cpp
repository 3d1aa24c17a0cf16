// Closing gaps. Polygons are never moved: each two edges that face each other get a patch.

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <unordered_map>
#include <utility>

#include "base/limits.h"
#include "base/stop.h"
#include "geometry/ground.h"
#include "geometry/hull.h"
#include "geometry/root.h"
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
      for (const Point corner : Box{own.at(fraction), own.at(fraction)}.grown(overlap).ring())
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

  /// Calls `visit(a, b)` once for each two that might be within `reach(a)` of each other in x and
  /// y.
  void for_each_pair(auto reach, auto visit) const {
    for_each_ring(shore_.outline(), [&](RingName, const Ring& ring) {
      for (std::size_t i = 0; i < ring.size(); ++i) {
        const Bank own = bank(ring, i);
        const Box box = bounds(std::array{own.from, own.to}).grown(reach(own));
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

}  // namespace

std::vector<Polygon> join(std::vector<Polygon> polygons, double width, bool lonlat) {
  if (!(width >= 0 && std::isfinite(width)))
    throw Error(fmt::format("the width to join must be a length, and not negative, not {}", width));
  check_vertices(polygons);
  if (width == 0 || !bounds(polygons).has_area()) return polygons;
  const Banks banks(Mesh(lonlat ? unwrapped(polygons) : polygons).outline(), lonlat);
  const auto reach = [&](const Bank& bank) {
    const Point highest{0, std::max(std::abs(bank.from.y), std::abs(bank.to.y))};
    return width / std::max(Ground(highest, lonlat).scale().x, lonlat ? width : 0);
  };
  std::size_t pairs = 0;
  const std::size_t given = polygons.size();
  banks.for_each_pair(reach, [&](const Bank& a, const Bank& b) {
    if (++pairs > limits::kJoinedPairs || polygons.size() > given + limits::kPatches)
      throw Error(
          "so wide a join would patch much of the coast. It is for gaps that are narrower than the "
          "polygons' detail");
    if (std::optional<Polygon> cover = patch(a, b, width, lonlat)) {
      for (Point& corner : cover->outer)
        corner.y = lonlat ? std::clamp(corner.y, -90.0, 90.0) : corner.y;
      polygons.push_back(*std::move(cover));
    }
  });
  return polygons;
}

}  // namespace nearway
