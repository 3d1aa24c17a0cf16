// A point that is computed on a route may be outside the domain, or even beyond a thin wall. It is
// rounded, and in degrees the route follows great circles, which stray from the edges as they are
// drawn. Either way it has slipped across an edge that is close by, and goes back onto that edge.
#pragma once

#include <vector>

#include "features/itinerary.h"

namespace nearway {

class InsideKeeper {
 public:
  /// In degrees, the points that it gives have longitudes within 180° of `meridian`.
  InsideKeeper(const Domain& domain, double meridian);

  /// For the point of the route between two stops that has so much of it `gone` and so much `left`:
  /// a point that the domain contains, on the route's side of every wall. It is the point itself,
  /// unless that has slipped.
  [[nodiscard]] Point kept(Point point, const Stop& from, const Stop& to, double gone,
                           double left) const;

  /// Whether no edge comes near the box round some points, so that none of them can have slipped.
  [[nodiscard]] bool is_offshore(const Box& box) const;

  [[nodiscard]] Point near_meridian(Point point) const;

 private:
  /// The box, grown by as much as a point in it can have slipped.
  [[nodiscard]] Box within_slip(const Box& box) const;

  /// Calls `visit(shift)` for each shift that may take a longitude to those of the outline.
  void for_each_shift(double x, auto visit) const;

  /// The nearest point of the domain on each edge that the point could have slipped across.
  [[nodiscard]] std::vector<Point> ways_back(Point point) const;

  /// How far beyond an edge a point of a route can be.
  [[nodiscard]] double slip_across(Point a, Point b) const;

  const Domain& domain_;
  const Shore& shore_;
  bool lonlat_;
  double meridian_;
  double rounding_;
};

}  // namespace nearway
