// A place that is measured again and again, mostly across one diagonal.
#pragma once

#include "simple/paths/simple_polygon.h"

namespace nearway {

/// A place, and the last funnel that a distance from that place needed.
template <class Metric>
class FunnelCache {
 public:
  void move_to(Place place) {
    place_ = place;
    level_ = -1;
  }

  double distance_to(FunnelCache& other, const SimplePolygon<Metric>& polygon) {
    if (place_.triangle == other.place_.triangle) return polygon.distance(place_, other.place_);
    const int level = polygon.decomposition().parting_level(place_.triangle, other.place_.triangle);
    return polygon.distance(funnel(level, polygon), other.funnel(level, polygon));
  }

 private:
  const Funnel& funnel(int level, const SimplePolygon<Metric>& polygon) {
    if (level != level_) funnel_ = polygon.funnel(level, place_);
    level_ = level;
    return funnel_;
  }

  Place place_;
  int level_ = -1;
  Funnel funnel_;
};

}  // namespace nearway
