#include "features/keep_inside.h"

#include <algorithm>
#include <cmath>

#include "geometry/ground.h"
#include "geometry/predicates.h"
#include "mesh/bring_in.h"
#include "mesh/sphere/pieces.h"

namespace nearway {
namespace {

/// Twice `Pieces::kStray`, since `Ground` measures only roughly near a pole.
constexpr double kFarthestSlip = 2 * Pieces::kStray;

}  // namespace

InsideKeeper::InsideKeeper(const Domain& domain, double meridian)
    : domain_(domain),
      shore_(domain.impl().atlas().shore()),
      lonlat_(domain.info().lonlat),
      meridian_(meridian),
      rounding_(domain.impl().atlas().rounding()) {}

Point InsideKeeper::near_meridian(Point point) const {
  return lonlat_ ? Point{longitude_near(point.x, meridian_), point.y} : point;
}

// A great circle bows toward the pole, and the domain is on an edge's left. So in the north only
// the great circles of an edge that runs west can leave the domain, and in the south the others.
double InsideKeeper::slip_across(Point a, Point b) const {
  const bool bows_out = lonlat_ && ((a.x - b.x) * a.y > 0 || (a.x - b.x) * b.y > 0);
  return rounding_ + (bows_out ? std::min(2 * stray_of(a, b), kFarthestSlip) : 0);
}

Box InsideKeeper::within_slip(const Box& box) const {
  const Point scale = Ground({0, std::max(-box.min.y, box.max.y)}, lonlat_).scale();
  const double slip = rounding_ + (lonlat_ ? kFarthestSlip : 0);
  const Point reach{slip / scale.x, slip / scale.y};
  return {box.min - reach, box.max + reach};
}

void InsideKeeper::for_each_shift(double x, auto visit) const {
  if (!lonlat_) return visit(0);
  // The outline's longitudes are all within a turn of its first.
  const double turns = std::round((shore_.outline()[0].outer[0].x - x) / 360);
  for (const double more : {-1, 0, 1}) visit(360 * (turns + more));
}

bool InsideKeeper::is_offshore(const Box& box) const {
  const Box near = within_slip(box);
  bool may_meet = false;
  for_each_shift(box.centre().x, [&](double shift) {
    may_meet =
        may_meet || shore_.may_meet({near.min + Point{shift, 0}, near.max + Point{shift, 0}});
  });
  return !may_meet;
}

std::vector<Point> InsideKeeper::ways_back(Point point) const {
  const Ground ground(point, lonlat_);
  const auto is_inside = [&](Point p) { return domain_.contains(near_meridian(p)); };
  std::vector<Point> feet;
  // `shift` takes the point to the longitudes of the outline, and rounds as `contains` would.
  for_each_shift(point.x, [&](double shift) {
    const Point copy{point.x + shift, point.y};
    shore_.for_each_edge_in(within_slip({copy, copy}), [&](const Ring& ring, std::size_t i) {
      Point a = ring[i];
      Point b = ring[(i + 1) % ring.size()];
      if (orientation(a, b, copy) >= 0 || ground.gap(copy, a, b) > slip_across(a, b)) return;
      Point foot = between(a, b, ground.foot(copy, a, b));
      // Of the two longitudes the larger is the coarser, and the other follows from it exactly.
      if (std::abs(point.x) > std::abs(copy.x)) {
        for (Point* p : {&a, &b, &foot}) p->x -= shift;
      }
      const auto is_back = [&](Point p) { return orientation(a, b, p) >= 0 && is_inside(p); };
      feet.push_back(near_meridian(brought_in(foot, a, b, is_back)));
    });
  });
  return feet;
}

Point InsideKeeper::kept(Point point, const Stop& from, const Stop& to, double gone,
                         double left) const {
  point = near_meridian(point);
  std::vector<Point> choices = ways_back(point);
  if (choices.empty()) return point;
  const Domain::Impl& ground = domain_.impl();
  const auto is_in_part = [&](const std::optional<Located>& at) {
    return at && at->component == from.at->component;
  };
  const std::optional<Located> at = ground.locate(point);
  if (lonlat_ && is_in_part(at)) {
    // The point has slipped through a whole wall only if no great circle is in the way back.
    const auto back = std::ranges::find_if(choices, [&](Point foot) {
      return ground.distance(at, ground.locate(foot)) <=
             great_circle_distance(point, foot) + rounding_;
    });
    return back == choices.end() ? point : *back;
  }

  // On the wrong side of a wall, a point would be too far from one of the stops.
  choices.push_back(point);
  std::erase_if(choices, [&](Point choice) { return !is_in_part(ground.locate(choice)); });
  NEARWAY_CHECK(!choices.empty());
  return std::ranges::min(choices, {}, [&](Point choice) {
    const Stop by{{choice}, 0, ground.locate(choice)};
    return std::abs(distance_between(domain_, from, by) - gone) +
           std::abs(distance_between(domain_, by, to) - left) +
           domain_.straight_distance(point, choice);
  });
}

}  // namespace nearway
