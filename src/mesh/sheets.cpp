#include "mesh/sheets.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>
#include <utility>

#include "geometry/threads.h"

namespace nearway {
namespace {

constexpr double kWidestCap = 80;
constexpr double kLongestStep = 20;  // degrees

/// An edge along the seam.
struct Stitch {
  double south;
  double north;
  std::uint32_t part;
};

std::vector<Stitch> find_stitches(const std::vector<Polygon>& parts, double west) {
  std::vector<Stitch> stitches;
  for (std::uint32_t part = 0; part < parts.size(); ++part) {
    const Ring& ring = parts[part].outer;
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const Point a = ring[i];
      const Point b = ring[(i + 1) % ring.size()];
      if (a.x == b.x && (a.x == west || a.x == west + 360)) {
        stitches.push_back({std::min(a.y, b.y), std::max(a.y, b.y), part});
      }
    }
  }
  std::ranges::sort(stitches, {}, &Stitch::south);
  return stitches;
}

/// For each part, the first that it is joined to across the seam.
std::vector<std::uint32_t> find_leaders(std::size_t parts, const std::vector<Stitch>& stitches) {
  std::vector<std::uint32_t> leaders(parts);
  std::iota(leaders.begin(), leaders.end(), 0);
  const auto leader = [&](std::uint32_t part) {
    while (leaders[part] != part) part = leaders[part] = leaders[leaders[part]];
    return part;
  };
  // Edges on one side never overlap, so any that do are opposite each other.
  const Stitch* highest = nullptr;
  for (const Stitch& stitch : stitches) {
    if (highest != nullptr && stitch.south < highest->north) {
      const auto [first, second] = std::minmax({leader(highest->part), leader(stitch.part)});
      leaders[second] = first;
    }
    if (highest == nullptr || stitch.north > highest->north) highest = &stitch;
  }
  for (std::uint32_t part = 0; part < parts; ++part) leaders[part] = leader(part);
  return leaders;
}

/// A curve strays from its chord by at most an eighth of its sideways acceleration.
double steps_for(Point a, Point b) {
  const Point span = kDegree * Point{std::abs(b.x - a.x), std::abs(b.y - a.y)};
  const auto [low, high] = std::minmax({std::abs(a.y), std::abs(b.y)});
  const double widest = a.y * b.y > 0 ? std::cos(low * kDegree) : 1;
  const double metres =
      kEarthRadius * std::sin(high * kDegree) * span.x * (span.x * widest + 2 * span.y) / 8;
  return std::ceil(std::max(std::sqrt(metres), std::max(span.x, span.y) / kDegree / kLongestStep));
}

class Projector {
 public:
  /// Projection bends a line off the points that lay on it, so both sides of the seam get the same
  /// vertices.
  Projector(double west, const std::vector<Stitch>& stitches) : west_(west) {
    for (const Stitch& stitch : stitches) seam_.insert(seam_.end(), {stitch.south, stitch.north});
    for (double latitude = -90; latitude < 90; latitude += kLongestStep) seam_.push_back(latitude);
    std::ranges::sort(seam_);
  }

  [[nodiscard]] Sheet project(const std::vector<const Polygon*>& parts) const {
    std::vector<Vector3> points;
    std::vector<std::size_t> ends;
    for (const Polygon* part : parts) {
      ends.push_back(append_ring(part->outer, points));
      for (const Ring& hole : part->holes) ends.push_back(append_ring(hole, points));
    }
    const Gnomonic projection(points);
    if (projection.radius() > kWidestCap) {
      const Point at = parts[0]->outer[0];
      throw Error(fmt::format(
          "the part of the domain at ({}, {}) is too large: it must fit within {}° of one point, "
          "which is a little less than a hemisphere. Clip it with an extent (--extent)",
          at.x, at.y, kWidestCap));
    }

    std::size_t next_point = 0;
    auto next_ring = [&, end = ends.begin()]() mutable {
      Ring ring;
      for (; next_point < *end; ++next_point)
        ring.push_back(projection.project(points[next_point]));
      ++end;
      return ring;
    };
    std::vector<Polygon> polygons;
    for (const Polygon* part : parts) {
      polygons.push_back({next_ring()});
      while (polygons.back().holes.size() < part->holes.size())
        polygons.back().holes.push_back(next_ring());
    }
    // Rounding may flatten a sliver. It keeps a speck, so that its points still have a place.
    if (!(signed_area(polygons[0].outer) > kSpeck * kSpeck / 2)) {
      const Point at = polygons[0].outer[0];
      polygons.push_back({Box{at, at}.grown(kSpeck).ring()});
    }
    return {projection, Mesh(polygons)};
  }

 private:
  static constexpr double kSpeck = 1e-6;  // metres

  [[nodiscard]] Vector3 vector_of(Point p) const {
    return unit_vector({p.x == west_ + 360 ? west_ : p.x, p.y});
  }

  /// Returns where the ring ends.
  std::size_t append_ring(const Ring& ring, std::vector<Vector3>& points) const {
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const Point a = ring[i];
      const Point b = ring[(i + 1) % ring.size()];
      points.push_back(vector_of(a));
      if (a.x == b.x && (a.x == west_ || a.x == west_ + 360)) {
        Ring inner;
        const auto last = std::ranges::lower_bound(seam_, std::max(a.y, b.y));
        for (auto y = std::ranges::upper_bound(seam_, std::min(a.y, b.y)); y < last; ++y) {
          inner.push_back({a.x, *y});
        }
        if (a.y > b.y) std::ranges::reverse(inner);
        for (const Point point : inner) points.push_back(vector_of(point));
      } else {
        const double steps = steps_for(a, b);
        for (double step = 1; step < steps; ++step)
          points.push_back(vector_of(between(a, b, step / steps)));
      }
    }
    return points.size();
  }

  double west_;
  std::vector<double> seam_;  ///< Latitudes.
};

}  // namespace

Sheets project_strip(const Mesh& strip, double west) {
  const std::vector<Polygon> parts = strip.outline();
  const std::vector<Stitch> stitches = find_stitches(parts, west);
  Sheets result;
  std::vector<std::vector<const Polygon*>> groups;
  for (const std::uint32_t leader : find_leaders(parts.size(), stitches)) {
    const std::size_t part = result.homes.size();
    result.homes.push_back(leader == part ? groups.size() : result.homes[ComponentId{leader}]);
    if (leader == part) groups.emplace_back();
    groups[result.homes.back()].push_back(&parts[part]);
  }
  const Projector projector(west, stitches);
  std::vector<std::optional<Sheet>> sheets(groups.size());
  share(groups.size(), 1, [&](std::size_t i) { sheets[i] = projector.project(groups[i]); });
  for (std::optional<Sheet>& sheet : sheets) result.sheets.push_back(*std::move(sheet));
  return result;
}

}  // namespace nearway
