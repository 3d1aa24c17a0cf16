// On the sphere, each hemisphere is swept in its polar stereographic projection. There a circle is
// a circle, and neither the pole nor the antimeridian is a border.
#include "mesh/clearance/buffer.h"

#include <algorithm>
#include <cmath>
#include <iterator>

#include "base/stop.h"
#include "geometry/lonlat.h"
#include "mesh/clearance/swept_area.h"
#include "mesh/overlay.h"
#include "mesh/shore.h"
#include "mesh/sphere/strip.h"

namespace nearway::clearance {
namespace {

/// Lengths at the pole are in Earth's diameters.
class Stereographic {
 public:
  /// `pole` is 1 for the north, and -1 for the south.
  Stereographic(double pole, double distance)
      : pole_(pole),
        tangent_(std::tan(distance / (2 * kEarthRadius))),
        stray_(std::max(distance / 2000, std::clamp(distance / 50, 0.01, 0.25)) / kEarthRadius),
        longest_(std::sqrt(8 * stray_) / kDegree) {}

  /// The stretches of the lines that lie in this hemisphere.
  [[nodiscard]] std::vector<Chain> chains(std::span<const Line> lines) const {
    std::vector<Chain> chains;
    for (const Line& line : lines) {
      bool goes_on = false;
      for (std::size_t i = 1; i < line.size(); ++i) {
        // A little more often than on the way back, so that most edges then need no splitting.
        const double steps = std::ceil(1.1 * taxicab(line[i] - line[i - 1]) / longest_);
        for (double step = 0; step < steps; ++step) {
          stop_point();
          const Point from = between(line[i - 1], line[i], step / steps);
          const Point to = between(line[i - 1], line[i], (step + 1) / steps);
          const bool is_here = (from.y + to.y >= 0) == (pole_ > 0);
          if (is_here && !goes_on) chains.push_back({disc_at(from)});
          if (is_here) extend(chains.back(), disc_at(to));
          goes_on = is_here;
        }
      }
    }
    std::erase_if(chains, [](const Chain& chain) { return chain.size() < 2; });
    return chains;
  }

  /// In degrees, with no jump in longitude. A ring round the pole is closed through it.
  [[nodiscard]] Ring unprojected(Ring ring) const {
    // From the vertex nearest the pole, the way there crosses nothing.
    const auto nearest = std::ranges::min_element(ring, {}, [](Point p) { return dot(p, p); });
    std::rotate(ring.begin(), nearest, ring.end());
    Ring line{lonlat_of(ring[0], 0)};
    Point at = ring[0];
    std::vector<Point> ahead{ring[0]};
    ahead.insert(ahead.end(), ring.rbegin(), ring.rend() - 1);
    while (!ahead.empty()) {
      stop_point();
      const Point next = lonlat_of(ahead.back(), line.back().x);
      if (taxicab(next - line.back()) > longest_ && 2 * taxicab(ahead.back() - at) > stray_) {
        ahead.push_back(between(at, ahead.back(), 0.5));
      } else {
        line.push_back(next);
        at = ahead.back();
        ahead.pop_back();
      }
    }
    if (line.back().x != line[0].x)
      line.insert(line.end(), {{line.back().x, 90 * pole_}, {line[0].x, 90 * pole_}});
    return line;
  }

 private:
  /// A step of a rounding has no direction to speak of, and is left to the next.
  void extend(Chain& chain, const Disc& disc) const {
    if (taxicab(disc.centre - chain.back().centre) > 0x1p-46) chain.push_back(disc);
  }

  [[nodiscard]] Disc disc_at(Point lonlat) const {
    const double t = std::tan((90 - pole_ * lonlat.y) * kDegree / 2);
    const double scale = 1 / (1 - t * t * tangent_ * tangent_);
    const Point way{std::cos(lonlat.x * kDegree), std::sin(lonlat.x * kDegree)};
    return {scale * t * (1 + tangent_ * tangent_) * way, scale * tangent_ * (1 + t * t)};
  }

  /// Whole turns can be added to the longitude exactly, so that a ring round the pole meets itself.
  [[nodiscard]] Point lonlat_of(Point point, double near) const {
    return {longitude_near(as_seam(std::atan2(point.y, point.x) / kDegree), near),
            pole_ * (90 - 2 * std::atan(std::hypot(point.x, point.y)) / kDegree)};
  }

  double pole_;
  double tangent_;  ///< Of half the angle that the distance spans.
  /// The angle by which an edge may stray, on the way into the projection and again on the way
  /// back. It does, at most, if it spans `longest_` degrees in longitude and latitude together. It
  /// is 0.05% of the distance, but no finer than matters beside the metre by which any edge strays.
  double stray_;
  double longest_;
};

Chain plane_chain(const Line& line, double distance) {
  Chain chain;
  for (const Point point : line) chain.push_back({point, distance});
  return chain;
}

}  // namespace

std::vector<Polygon> inset(std::vector<Polygon> outline, double distance) {
  std::vector<Chain> rings;
  for_each_ring(outline, [&](RingName, const Ring& ring) {
    rings.push_back(plane_chain(ring, distance));
    rings.back().push_back({ring[0], distance});
  });
  const Shore shore(std::move(outline));
  return unswept_area(rings, [&](Point point) { return shore.polygon_at(point).has_value(); });
}

std::vector<Polygon> buffer(std::span<const Line> lines, double distance, bool lonlat) {
  if (!lonlat) {
    std::vector<Chain> chains;
    for (const Line& line : lines) chains.push_back(plane_chain(line, distance));
    return swept_area(chains);
  }
  std::vector<Polygon> all;
  for (const double pole : {1, -1}) {
    const Stereographic projection(pole, distance);
    std::vector<Polygon> swept = swept_area(projection.chains(lines));
    for_each_ring(swept,
                  [&](RingName, Ring& ring) { ring = projection.unprojected(std::move(ring)); });
    std::ranges::move(swept, std::back_inserter(all));
  }
  return all;
}

}  // namespace nearway::clearance
