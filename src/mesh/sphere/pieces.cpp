#include "mesh/sphere/pieces.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/stop.h"
#include "geometry/lonlat.h"
#include "mesh/sphere/great_circles.h"

namespace nearway {
namespace {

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

}  // namespace

Pieces::Pieces(const std::vector<Polygon>& parts, double west) : west_(west) {
  const std::vector<Stitch> stitches = find_stitches(parts, west);
  for (const Stitch& stitch : stitches) seam_.insert(seam_.end(), {stitch.south, stitch.north});
  for (double latitude = -90; latitude < 90; latitude += kLongestArc) seam_.push_back(latitude);
  std::ranges::sort(seam_);

  for (const std::uint32_t leader : find_leaders(parts.size(), stitches)) {
    const std::size_t part = homes_.size();
    homes_.push_back(leader == part ? members_.size() : homes_[leader]);
    if (leader == part) members_.emplace_back();
    members_[homes_.back()].push_back(&parts[part]);
  }
}

std::vector<Polygon> Pieces::in_arcs(std::size_t piece) const {
  std::vector<Polygon> polygons;
  for (const Polygon* part : members_[piece]) {
    polygons.push_back({in_arcs(part->outer)});
    for (const Ring& hole : part->holes) polygons.back().holes.push_back(in_arcs(hole));
  }
  return polygons;
}

Ring Pieces::in_arcs(const Ring& ring) const {
  stop_point(ring.size());
  Ring arcs;
  arcs.reserve(ring.size());
  for (std::size_t i = 0; i < ring.size(); ++i) {
    const Point a = ring[i];
    const Point b = ring[(i + 1) % ring.size()];
    arcs.push_back(a);
    if (a.x == b.x && (a.x == west_ || a.x == west_ + 360)) {
      const auto first = static_cast<std::ptrdiff_t>(arcs.size());
      const auto last = std::ranges::lower_bound(seam_, std::max(a.y, b.y));
      for (auto y = std::ranges::upper_bound(seam_, std::min(a.y, b.y)); y < last; ++y)
        arcs.push_back({a.x, *y});
      if (a.y > b.y) std::reverse(arcs.begin() + first, arcs.end());
    } else {
      const double steps = steps_for(a, b);
      for (double step = 1; step < steps; ++step) arcs.push_back(between(a, b, step / steps));
    }
  }
  return arcs;
}

}  // namespace nearway
