#include "frontend/frame.h"

#include <cmath>

#include "geometry/box.h"
#include "geometry/point.h"
#include "nearway/shapes.h"

namespace nearway::frontend {

std::vector<Point> beyond_frame(const Domain& domain, std::span<const Point> points, double reach) {
  const DomainInfo& info = domain.info();
  if (!info.extent) return {};
  const Box frame{info.extent->min, info.extent->max};
  std::vector<Point> beyond = reach > 0 ? points_round(points, reach, info.lonlat)
                                        : std::vector(points.begin(), points.end());
  std::erase_if(beyond, [&](Point point) {
    if (!is_finite(point)) return true;
    if (info.lonlat) point.x -= 360 * std::floor((point.x - frame.min.x) / 360);
    return frame.contains(point);
  });
  return beyond;
}

}  // namespace nearway::frontend
