#include "cells/stitch.h"

#include <algorithm>
#include <map>
#include <utility>

#include "cells/point_grid.h"
#include "geometry/ground.h"
#include "mesh/overlay.h"
#include "mesh/sphere/pieces.h"

namespace nearway::cells {
namespace {

class Stitcher {
 public:
  Stitcher(const Shore& shore, double rounding, bool lonlat)
      : shore_(shore),
        rounding_(rounding),
        lonlat_(lonlat),
        near_(rounding / Ground({}, lonlat).scale().y),
        ends_(near_) {}

  /// The point that an end moves to. Ends that are within a rounding of each other get the same.
  Point settled(Point end) {
    const Point* known = ends_.find(end);
    return known != nullptr ? *known : ends_.add(end, landed(end));
  }

  [[nodiscard]] std::vector<Line>& links() { return links_; }

  [[nodiscard]] std::vector<Polygon> outline() {
    std::vector<Polygon> polygons = shore_.outline();
    for_each_ring(shore_.outline(), [&](RingName name, const Ring& old) {
      const auto own = feet_.find(&old);
      if (own == feet_.end()) return;
      std::ranges::sort(own->second, {}, [](const Foot& f) { return std::pair(f.edge, f.along); });
      Polygon& polygon = polygons[name.polygon];
      Ring& ring = name.is_hole() ? polygon.holes[name.ring - 1] : polygon.outer;
      ring.clear();
      auto foot = own->second.begin();
      for (std::size_t i = 0; i < old.size(); ++i) {
        ring.push_back(old[i]);
        for (; foot != own->second.end() && foot->edge == i; ++foot) ring.push_back(foot->point);
      }
    });
    return polygons;
  }

 private:
  struct Foot {
    std::size_t edge;
    double along;
    Point point;
  };

  /// On the sphere an end lies on a great circle, which may be a little off the edge as drawn. It
  /// then keeps its place, and gets a link to the edge.
  Point landed(Point end) {
    const Ground ground(end, lonlat_);
    const double reach = rounding_ + (lonlat_ ? Pieces::kStray : 0);
    const Point margin{std::min(reach / ground.scale().x, 1e300), reach / ground.scale().y};
    std::vector<Point> feet;
    shore_.for_each_edge_in({end - margin, end + margin}, [&](const Ring& ring, std::size_t i) {
      const Point a = ring[i];
      const Point b = ring[(i + 1) % ring.size()];
      const bool is_pole = lonlat_ && std::abs(a.y) == 90 && b.y == a.y;
      const double along = is_pole ? nearest_fraction(end, a, b) : ground.foot(end, a, b);
      Point foot = between(a, b, along);
      const double stray = lonlat_ ? std::min(stray_of(a, b), Pieces::kStray) : 0;
      if (ground.distance(end, foot) > rounding_ + stray) return;
      for (const Point vertex : {a, b}) {
        if (taxicab(vertex - foot) <= near_) foot = vertex;
      }
      if (foot != a && foot != b) feet_[&ring].push_back({i, along, foot});
      feet.push_back(foot);
    });
    const auto on = std::ranges::min_element(feet, {}, [&](Point p) { return taxicab(p - end); });
    if (on != feet.end() && taxicab(*on - end) <= near_) end = *on;
    for (const Point foot : feet) links_.push_back({end, foot});
    return end;
  }

  const Shore& shore_;
  double rounding_;
  bool lonlat_;
  double near_;  ///< The rounding, in coordinates.
  PointGrid<Point> ends_;
  std::map<const Ring*, std::vector<Foot>> feet_;
  std::vector<Line> links_;
};

}  // namespace

std::vector<Polygon> stitch(std::vector<Line>& lines, const Shore& shore, double rounding,
                            bool lonlat) {
  Stitcher stitcher(shore, rounding, lonlat);
  for (Line& line : lines) {
    for (Point* end : {&line.front(), &line.back()}) *end = stitcher.settled(*end);
  }
  lines.insert(lines.end(), stitcher.links().begin(), stitcher.links().end());
  return stitcher.outline();
}

}  // namespace nearway::cells
