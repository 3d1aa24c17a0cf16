#include "cli/edge_watch.h"

#include <fmt/core.h>

#include <algorithm>

#include "geometry/box.h"
#include "geometry/point.h"

namespace nearway::cli {
namespace {

/// Whether the straight way between two points, by some point of a side, is at most `length`.
bool can_touch(const Domain& domain, Point from, Point to, Point a, Point b, double length) {
  const auto way = [&](double t) {
    return domain.straight_distance(from, between(a, b, t)) +
           domain.straight_distance(between(a, b, t), to);
  };
  const double side =
      std::max(domain.straight_distance(a, b), 2 * domain.straight_distance(a, between(a, b, 0.5)));
  // A ternary search, which ends as soon as what is left of the side cannot make up the difference.
  for (double low = 0, high = 1; high - low > 1e-6;) {
    const double first = way((2 * low + high) / 3);
    const double second = way((low + 2 * high) / 3);
    if (std::min(first, second) <= length) return true;
    if (std::min(first, second) - side * (high - low) > length) return false;
    if (first < second) {
      high = (low + 2 * high) / 3;
    } else {
      low = (2 * low + high) / 3;
    }
  }
  return false;
}

}  // namespace

// A route that leaves the extent touches its edge. So a detour is surely the shortest unless it is
// about as long as the way by the edge, as one that runs along it is.
void EdgeWatch::add(Point from, Point to, double distance) {
  const Domain& domain = run_.domain();
  if (!run_.options().extent || distance <= domain.straight_distance(from, to) * (1 + 1e-9)) return;
  const Ring corners = Box{domain.info().extent->min, domain.info().extent->max}.ring();
  for (std::size_t side = 0; side < 4; ++side) {
    if (!can_touch(domain, from, to, corners[side], corners[(side + 1) % 4], 1.02 * distance))
      continue;
    ++count_;
    return;
  }
}

void EdgeWatch::warn() const {
  if (count_ == 0) return;
  tell(fmt::format(
      "{} along the edge of the extent, or could be shorter beyond it. Try a larger --extent.",
      io::counted(count_, "route runs", "routes run")));
}

}  // namespace nearway::cli
